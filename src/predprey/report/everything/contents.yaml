figures: {}  # it shows those of its studies
