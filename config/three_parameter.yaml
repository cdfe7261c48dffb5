# Three predator-dependent responses with three parameters each, against each other. Jost & Arditi
# (2000) mention up to 50% wrong identifications for three such responses, without naming them.
name: three_parameter
true_models: [hassell_varley2, deangelis_beddington, crowley_martin]
fitted_models: [hassell_varley2, deangelis_beddington, crowley_martin]
losses: [observation, process]
