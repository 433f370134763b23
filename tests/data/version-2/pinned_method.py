"""The method and the axiom of a checkpoint beside it, which holds its digest, so this file never changes."""


def jefferson(votes, house):
    seats = [0] * len(votes)
    for _ in range(house):
        seats[max(range(len(votes)), key=lambda i: votes[i] / (seats[i] + 1))] += 1
    return seats


def first_gains(before, after):
    if before.votes[0] < after.votes[0] and before.votes[1:] == after.votes[1:]:
        yield before.expected_seats([0]) <= after.expected_seats([0])
