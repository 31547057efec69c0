/-! # The powers of two pass every rational -/
namespace SlideJump

theorem exists_power_above (a : Rat) : ∃ k : Nat, a < 2 ^ k := by
  refine ⟨a.ceil.toNat, Std.lt_of_le_of_lt Rat.le_ceil ?_⟩
  have := a.ceil.toNat.lt_two_pow_self
  have : a.ceil < ((2 ^ a.ceil.toNat : Nat) : Int) := by omega
  exact_mod_cast this

theorem exists_halving_below {a : Rat} (pos : 0 < a) : ∃ k : Nat, (1 / 2) ^ k < a := by
  obtain ⟨k, above⟩ := exists_power_above a⁻¹
  have one (k : Nat) : (2 : Rat) ^ k * (1 / 2) ^ k = 1 := by
    induction k with
    | zero => decide +kernel
    | succ k ih => rw [Rat.pow_succ, Rat.pow_succ]; grind
  have := Rat.mul_lt_mul_of_pos_right above
    (Rat.mul_pos (Rat.pow_pos (n := k) (a := 1 / 2) (by decide +kernel)) pos)
  rw [← Rat.mul_assoc (2 ^ k), one, Rat.mul_comm _ a, ← Rat.mul_assoc,
    Rat.inv_mul_cancel _ (Rat.ne_of_gt pos)] at this
  exact ⟨k, by simpa using this⟩

end SlideJump
