"""Feeding trials in silico: how often do they mislead?"""
