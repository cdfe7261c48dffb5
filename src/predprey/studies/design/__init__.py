"""Planning an experiment: what data tell the models apart?"""
