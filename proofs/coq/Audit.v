(* What `make formal` asks of the finished library.                           *)
(*                                                                            *)
(* Each theorem must have the type that Statements.v defines, in every field  *)
(* and for every set of parties, and must rest on no assumption. Nothing is   *)
(* imported from the proofs, so they cannot change what these names mean.     *)
From mathcomp Require Import fintype ssrnum.
Require Monoverify.Statements Monoverify.Theorems.

Definition rounding_rule : forall (R : realFieldType) (party : finType),
  @Monoverify.Statements.is_rounding_rule R party :=
  @Monoverify.Theorems.sampford_is_rounding_rule.
Print Assumptions rounding_rule.

Definition selection : forall (R : realFieldType) (party : finType),
  @Monoverify.Statements.selection_monotone R party :=
  @Monoverify.Theorems.sampford_selection_monotone.
Print Assumptions selection.

Definition pairwise_selection : forall (R : realFieldType) (party : finType),
  @Monoverify.Statements.pairwise_selection_monotone R party :=
  @Monoverify.Theorems.sampford_pairwise_selection_monotone.
Print Assumptions pairwise_selection.

Definition lipschitz : forall (R : realFieldType) (party : finType),
  @Monoverify.Statements.lipschitz R party :=
  @Monoverify.Theorems.sampford_lipschitz.
Print Assumptions lipschitz.

Definition threshold : forall (R : realFieldType) (party : finType),
  @Monoverify.Statements.threshold_monotone R party :=
  @Monoverify.Theorems.sampford_threshold_monotone.
Print Assumptions threshold.
