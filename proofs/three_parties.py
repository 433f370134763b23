"""With three parties the marginals leave one rounding rule, and it is monotone."""

import monoverify as mv

# With one seat the set is a party, and with two it is all but a party. Either way the marginals are the law.
# Two examples, under every built-in rule:
for residues in ("1/6,1/3,1/2", "5/6,2/3,1/2"):
    laws = [mv.pmf(rule, residues).pmf for rule in mv.list_rules() if not rule.is_near_rule]
    assert all(law == laws[0] for law in laws)

# So a coalition gets the floor or the ceiling of its total quota, and its chances rise with its share.
assert mv.prove("threshold", "sampford", 3).verdict == "holds"

# Vote counts change nothing: a coalition that gains votes loses share only if the total rises, and then a
# coalition that loses votes cannot gain share. The claim checks that step, and the law with the residues as unknowns.

claim = mv.reproduce("three-parties")["three-parties"]
print(claim)
assert claim.status != "failed"
