"""The results of "Monotone Randomized Apportionment" (Correa, Gölz, Schmidt-Kraepelin, Tucker-Foltz and
Verdugo, EC 2024, arXiv:2405.03687), as inputs and as steps that are recomputed."""
