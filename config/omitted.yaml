# The experiment that the paper never ran: the truth has a mechanism that both models lack. The
# verdict is tested against the shipped mechanisms, and knows nothing of the four files.
name: omitted
kind: omitted
true_mechanisms:
  - auto
  - mechanisms/juveniles.yaml
  - mechanisms/prey_delay.yaml
  - mechanisms/refuge.yaml
  - mechanisms/allee.yaml
strengths: [0.5, 1, 1.5]
parameter_sets: 6
plain_sets: 12
plain_samples: [20, 100]
