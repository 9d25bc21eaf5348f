"""Small models that several test files use."""

from relib import Model, Normal


def N(mean, std):
    return Normal(mean=mean, std=std)


def standard(n):
    return Model({f"U{i + 1}": N(0, 1) for i in range(n)})
