import SlideJump.Proofs.Tower.Fold

/-! # After `n` folds the path has `2 ^ n` edges -/
namespace SlideJump
open LP
variable {L T : Rat}

theorem one_le_pow (a : Rat) (n : Nat) (h : 1 ≤ a) : 1 ≤ a ^ n := by
  induction n with
  | zero => simp
  | succ n ih => rw [Rat.pow_succ]; generalize a ^ n = b at *; have := mul_sign (b - 1) (a - 1); grind

theorem folded_tame (long : 2 ≤ L) : ∀ n, (folded L n).Tame (newest L n) (corner 0 n) (2 * 10 ^ n)
  | 0 => by
    have pos : 0 < L⁻¹ := Rat.inv_pos.2 (by grind)
    have inverse : L⁻¹ * L = 1 := Rat.inv_mul_cancel _ (by grind)
    simp only [folded, newest, corner, Rat.pow_zero]
    generalize L⁻¹ = a at *
    have : a ≤ 1 / 2 := by have := mul_sign a (L - 2); grind
    have := mul_sign a a; have := mul_sign (1 - a) (1 + a)
    refine ⟨by grind, ?_, ?_, ?_, ?_, fun x σ _ rows => ?_⟩
    iterate 4 simp only [dot_one]; grind
    have := rows 0; have := mul_sign a (x 0 + σ); have := mul_sign (1 / 2 - a) σ
    simp only [dot_one] at *; grind
  | n + 1 => by
    rw [show (2 * 10 ^ (n + 1) : Rat) = 10 * (2 * 10 ^ n) by grind]
    exact (folded_tame long n).fold

theorem first_sweep (pos : 0 ≤ T) (long : L = T + 1) :
    (folded L 0).Sweep (newest L 0) 2 T (corner L 0) fun _ => -L := by
  have unit : L⁻¹ * -L = -1 := by have := Rat.inv_mul_cancel L (by grind); grind
  have : T ≤ L * L := by have := mul_self_nonneg T; subst long; grind
  simp only [folded, newest, corner]
  generalize L⁻¹ = a at *
  have line (z : Vec 1) : z = (-(a * z 0)) • fun _ => -L := by
    funext i; rw [show i = 0 by omega]; grind
  refine ⟨⟨?_, ?_, ?_, fun z _ => ⟨_, line z⟩⟩, ?_, ?_, ?_, ⟨0, ?_⟩,
    fun z σ _ _ => ⟨-(a * z 0), 0, by funext i; have := congrFun (line z) i; grind, by simp; grind⟩⟩
  all_goals simp only [Feasible, D, dot_one, unit]; grind

theorem along_of {N : Nat} {good : Vec N → Vec N → Prop} {x d x' y : Vec N} (h : good x d) (same : x' = x)
    (next : y = x + d) : Along good x' y := ⟨d, same ▸ h, same ▸ next⟩

theorem exists_sweeps (n : Nat) (pos : 0 ≤ T) (long : L = T * 20 ^ n + 1) : ∃ X : Nat → Vec (n + 1),
    X 0 = corner L n ∧ X (2 ^ n) = corner 0 n ∧ (∀ m, (folded L n).D (X 0) m → (folded L n).D (X 1) m) ∧
      Chain (Along ((folded L n).Sweep (newest L n) (2 * 10 ^ n) T)) X (2 ^ n) := by
  induction n generalizing T with
  | zero =>
    rw [Rat.pow_zero, Rat.mul_one] at *
    refine ⟨fun k _ => if k = 0 then L else 0, rfl, rfl, by simp [D, folded, dot_one], fun k lt => ?_⟩
    obtain rfl : k = 0 := by omega
    exact ⟨_, first_sweep pos long, funext fun _ => by simp [Rat.add_neg_cancel]⟩
  | succ n ih =>
    obtain ⟨X, first, last, opens, chain⟩ := ih (T := 20 * T) (by grind) (by grind)
    have big : (2 : Rat) ≤ 2 * 10 ^ n := by have := one_le_pow 10 n (by decide +kernel); grind
    rw [show (2 * 10 ^ (n + 1) : Rat) = 10 * (2 * 10 ^ n) by grind]
    clear ih long
    refine ⟨fun k => if k % 2 = 0 then cons 1 (X (k / 2)) else cons 0 ((1 / 2 : Rat) • (X (k / 2) + X (k / 2 + 1))),
      by simp [first, corner], by simp [Nat.pow_succ, last, corner], ?_, fun k lt => ?_⟩
    · obtain ⟨d, sweep, next⟩ := chain 0 (Nat.two_pow_pos n)
      have sweeps := sweep.sweeps
      rw [Nat.zero_add] at next
      simp only [D, next, dot_add] at opens
      clear chain sweep first last
      refine (forall_folded (M := 2 * n + 1)).2 ?_
      simp only [D, folded, LP.fold, append_front, append_back]
      simp [next]; grind
    obtain ⟨d, sweep, next⟩ := chain (k / 2) (by omega)
    clear chain opens first last
    by_cases even : k % 2 = 0
    case' pos =>
      have half := sweep.fold big pos (.inl rfl)
      simp only [if_pos even, if_neg (show ¬ (k + 1) % 2 = 0 by omega), show (k + 1) / 2 = k / 2 by omega, next]
    case' neg =>
      have half := sweep.fold big pos (.inr rfl)
      simp only [if_neg even, if_pos (show (k + 1) % 2 = 0 by omega), show (k + 1) / 2 = k / 2 + 1 by omega, next]
    all_goals
      refine along_of half (cons_congr (by grind) fun i => by grind) ?_
      rw [cons_add_cons]; exact cons_congr (by grind) fun i => by grind

end SlideJump
