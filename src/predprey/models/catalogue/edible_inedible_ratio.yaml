title: Edible and inedible prey, ratio-dependent
source: Jost (1998), eq. 2.3
species: [Ne, Ni, P]
parameters: [re, Ke, ce, ri, Ki, ci, a, h, e, mu]
define:
  g: a * Ne / (P + a * h * Ne)
equations:
  Ne: re * Ne * (1 - Ne / Ke) - ce * Ne * Ni - g * P
  Ni: ri * Ni * (1 - Ni / Ki) - ci * Ni * Ne
  P: e * g * P - mu * P
meaning:
  Ne: edible prey
  Ni: inedible prey
  P: predator
  re: growth rate of the edible prey
  Ke: carrying capacity of the edible prey
  ce: competition felt by the edible prey
  ri: growth rate of the inedible prey
  Ki: carrying capacity of the inedible prey
  ci: competition felt by the inedible prey
  a: attack rate
  h: handling time
  e: conversion efficiency
  mu: predator death rate
example:
  {re: 1.8, Ke: 900, ce: 0.0008, ri: 0.6, Ki: 500, ci: 0.0007, a: 2.5, h: 0.17, e: 0.3, mu: 1,
   Ne0: 80, Ni0: 30, P0: 15}
