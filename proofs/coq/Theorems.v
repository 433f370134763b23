(* The five theorems, for every ordered field and finite set of parties.      *)
(* Statements.v says what each means.                                         *)
From mathcomp Require Import all_ssreflect all_algebra.
From Monoverify Require Export Statements.
From Monoverify Require Marginals Selection Pairwise Lipschitz Threshold.

Section Theorems.
Variables (R : realFieldType) (party : finType).

Theorem sampford_is_rounding_rule : @is_rounding_rule R party.
Proof. exact: Marginals.mass_is_rounding_rule. Qed.

Theorem sampford_selection_monotone : @selection_monotone R party.
Proof. exact: Selection.mass_selection_monotone. Qed.

Theorem sampford_pairwise_selection_monotone : @pairwise_selection_monotone R party.
Proof. exact: Pairwise.mass_pairwise_selection_monotone. Qed.

Theorem sampford_lipschitz : @lipschitz R party.
Proof. exact: Lipschitz.mass_lipschitz. Qed.

Theorem sampford_threshold_monotone : @threshold_monotone R party.
Proof. exact: Threshold.tail_threshold_monotone. Qed.

End Theorems.
