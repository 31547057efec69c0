import SlideJump.Model.Complexity
import SlideJump.Proofs.Tower.Fold

/-! # The tower's entries have `O(n)` bits

Each operation adds up the bits of its operands. No care is taken of the constant. -/
namespace SlideJump
variable {M N B C : Nat} {a b : Rat}

namespace Bits

theorem mono (h : Bits B a) (le : B ≤ C := by omega) : Bits C a :=
  have := Nat.pow_le_pow_right Nat.two_pos le
  ⟨Nat.le_trans h.1 this, Nat.le_trans h.2 this⟩

instance : Decidable (Bits B a) := inferInstanceAs (Decidable (_ ∧ _))

/-- Each constant of the construction, but for the powers. -/
theorem small (a : Rat) (h : Bits 6 a := by decide +kernel) : Bits 6 a := h

theorem of_fraction {p : Int} {q : Nat} (ne : q ≠ 0) (top : p.natAbs ≤ 2 ^ B) (bottom : q ≤ 2 ^ B) :
    Bits B (mkRat p q) := by
  rw [Bits, Rat.num_mkRat, Rat.den_mkRat, if_neg ne, if_neg ne]
  exact ⟨Nat.le_trans (Int.natAbs_ediv_le_natAbs ..) top, Nat.le_trans (Nat.div_le_self ..) bottom⟩

theorem mul (ha : Bits B a) (hb : Bits C b) : Bits (B + C) (a * b) := by
  rw [Rat.mul_def']
  refine of_fraction (Nat.mul_ne_zero a.den_nz b.den_nz) ?_ ?_ <;> rw [Nat.pow_add]
  · exact Int.natAbs_mul .. ▸ Nat.mul_le_mul ha.1 hb.1
  · exact Nat.mul_le_mul ha.2 hb.2

theorem add (ha : Bits B a) (hb : Bits C b) : Bits (B + C + 1) (a + b) := by
  rw [Rat.add_def']
  refine of_fraction (Nat.mul_ne_zero a.den_nz b.den_nz) ?_ ?_ <;> rw [Nat.pow_succ, Nat.pow_add]
  · refine Nat.le_trans (Int.natAbs_add_le ..) ?_
    rw [Int.natAbs_mul, Int.natAbs_mul, Nat.mul_two]
    exact Nat.add_le_add (Nat.mul_le_mul ha.1 hb.2) (Nat.mul_comm .. ▸ Nat.mul_le_mul ha.2 hb.1)
  · exact Nat.le_trans (Nat.mul_le_mul ha.2 hb.2) (Nat.le_mul_of_pos_right _ Nat.two_pos)

theorem neg (ha : Bits B a) : Bits B (-a) := by simpa [Bits] using ha

theorem sub (ha : Bits B a) (hb : Bits C b) : Bits (B + C + 1) (a - b) := Rat.sub_eq_add_neg a b ▸ ha.add hb.neg

theorem inv (ha : Bits B a) : Bits B a⁻¹ := by
  rw [Bits, Rat.num_inv, Rat.den_inv, Int.natAbs_mul, Int.natAbs_sign]
  split
  · exact ⟨by simp, Nat.two_pow_pos B⟩
  · exact ⟨by simpa using ha.2, ha.1⟩

theorem div (ha : Bits B a) (hb : Bits C b) : Bits (B + C) (a / b) := ha.mul hb.inv

theorem pow (ha : Bits B a) : ∀ n, Bits (B * n) (a ^ n)
  | 0 => by rw [Rat.pow_zero, Nat.mul_zero]; decide
  | n + 1 => Rat.pow_succ a n ▸ (ha.pow n).mul ha

end Bits
open Bits LP

/-- The entries, and the scalar products that the lift takes. A fold changes each by one or two operations. -/
structure Sized (P : LP M N) (o : Vec N) (B : Nat) : Prop where
  cost : (∀ j, Bits B (P.c j)) ∧ Bits B (P.c ⬝ P.c) ∧ Bits B (P.c ⬝ o)
  rows : ∀ m, (∀ j, Bits B (P.A m j)) ∧ Bits B (P.b m) ∧
    Bits B (P.A m ⬝ P.A m) ∧ Bits B (P.A m ⬝ P.c) ∧ Bits B (P.A m ⬝ o)

variable {P : LP M N} {o f : Vec N}

theorem Sized.fold (sized : Sized P o B) (entries : ∀ j, Bits B (f j)) (ff : Bits B (f ⬝ f))
    (fc : Bits B (f ⬝ P.c)) (fo : Bits B (f ⬝ o)) : Sized (P.fold f) (cons 1 o) (B + 25) := by
  obtain ⟨⟨c, cc, co⟩, rows⟩ := sized
  have one := small 1; have eight := small 8; have unit := small (1 * 1); have zero := small (0 * 1)
  have new {s b : Rat} (hs : Bits 6 s) (hb : Bits 6 b) : (∀ j, Bits (B + 25) (cons 1 (s • f) j)) ∧ Bits (B + 25) b ∧
      Bits (B + 25) (cons 1 (s • f) ⬝ cons 1 (s • f)) ∧ Bits (B + 25) (cons 1 (s • f) ⬝ cons 1 ((8 : Rat) • P.c)) ∧
      Bits (B + 25) (cons 1 (s • f) ⬝ cons 1 o) := by
    simp only [cons_dot_cons, smul_dot, dot_smul]
    exact ⟨Fin.cases one.mono fun j => (hs.mul (entries j)).mono, hb.mono, (unit.add (hs.mul (hs.mul ff))).mono,
      (unit.add (eight.mul (hs.mul fc))).mono, (unit.add (hs.mul fo)).mono⟩
  refine ⟨?_, forall_folded.2 ?_⟩ <;> simp only [LP.fold, append_front, append_back]
  · simp only [cons_dot_cons, smul_dot, dot_smul]
    exact ⟨Fin.cases one.mono fun j => (eight.mul (c j)).mono, (unit.add (eight.mul (eight.mul cc))).mono,
      (unit.add (eight.mul co)).mono⟩
  · refine ⟨new (small (-2)) (small (-1)), new (small 2) one, fun m => ?_⟩
    obtain ⟨a, b, aa, ac, ao⟩ := rows m
    simp only [cons_dot_cons, dot_smul]
    exact ⟨Fin.cases (small 0).mono fun j => (a j).mono, b.mono, ((small (0 * 0)).add aa).mono,
      (zero.add (eight.mul ac)).mono, (zero.add ao).mono⟩

theorem folded_sized {L : Rat} (long : Bits B L) : ∀ n, Sized (folded L n) (corner L n) (2 * B + 12 + 25 * n)
  | 0 => by
    have one := small 1; have inverse := long.inv
    refine ⟨?_, fun m => ?_⟩ <;> simp only [folded, corner, dot_one]
    · exact ⟨fun _ => inverse.mono, (inverse.mul inverse).mono, (inverse.mul long).mono⟩
    · exact ⟨fun _ => one.mono, (small 0).mono, (one.mul one).mono, (one.mul inverse).mono, (one.mul long).mono⟩
  | 1 => have sized := folded_sized long 0; sized.fold sized.cost.1 sized.cost.2.1 sized.cost.2.1 sized.cost.2.2
  | n + 2 => by
    have unit : Bits (2 * B + 12 + 25 * (n + 1)) (1 * 1 + 0) := (small (1 * 1 + 0)).mono
    refine (folded_sized long (n + 1)).fold (f := cons 1 0) (Fin.cases (small 1).mono fun _ => (small 0).mono) ?_ ?_ ?_
      <;> simpa only [folded, LP.fold, corner, cons_dot_cons, zero_dot] using unit

theorem Sized.lift {γ R : Rat} {G : Nat} (sized : Sized P o B) (big : 6 ≤ B) (hγ : Bits G γ) (hR : Bits G R) :
    ((P.lift γ R (P.K γ R)).shift (cons 0 (cons 0 o))).HasBits (7 * G + 9 * B + 100) := by
  obtain ⟨⟨c, -, co⟩, rows⟩ := sized
  have fifths := small (4 / 5); have zero := small 0
  have hK (m) : Bits (2 * G + 2 * B + 14) (P.K γ R m) :=
    have ⟨_, _, aa, ac, _⟩ := rows m
    (((small 2).mul (hR.add (hγ.mul ac))).div ((small 1).add aa)).mono
  have row {K : Rat} {a : Vec N} (hK : Bits (2 * G + 2 * B + 14) K) (ha : ∀ j, Bits B (a j)) :
      ∀ j, Bits (7 * G + 9 * B + 100) (P.liftRow γ R K a j) :=
    Fin.cases (small (3 / 5)).mono <| Fin.cases (fifths.mul (hK.sub hR)).mono fun j =>
      (fifths.mul ((hK.mul (ha j)).add (hγ.neg.mul (c j)))).mono
  have bound {K b : Rat} {a : Vec N} (hK : Bits (2 * G + 2 * B + 14) K) (ao : Bits B (a ⬝ o))
      (hb : Bits (2 * G + 3 * B + 20) b) : Bits (7 * G + 9 * B + 100) (b - P.liftRow γ R K a ⬝ cons 0 (cons 0 o)) := by
    simp only [liftRow, cons_dot_cons, Rat.mul_zero, Rat.zero_add, smul_dot, add_dot]
    exact (hb.sub (fifths.mul ((hK.mul ao).add (hγ.neg.mul co)))).mono
  have none : Bits B (0 ⬝ o) := zero_dot o ▸ zero.mono
  have twice : Bits (2 * G + 2 * B + 14) (2 * R) := ((small 2).mul hR).mono
  exact ⟨Fin.cases (row zero.mono fun _ => zero.mono) <| Fin.cases (row twice fun _ => zero.mono) fun m =>
      row (hK m) (rows m).1,
    Fin.cases (bound zero.mono none zero.mono) <| Fin.cases (bound twice none zero.mono) fun m =>
      bound (hK m) (rows m).2.2.2.2 (fifths.mul ((hK m).mul (rows m).2.1)).mono,
    Fin.cases (small 1).mono <| Fin.cases zero.mono fun _ => zero.mono⟩

theorem tower_sized (n : Nat) : (tower n).HasBits (1000 * (n + 1)) := by
  have sized := folded_sized (((small 2).mul ((small 20).pow n)).add (small 1)) n
  have hε := ((small 64).mul ((small 10).pow n)).inv
  have hk := (small 2).div ((small 1).add ((hε.mul hε).mul sized.cost.2.1))
  obtain ⟨A, b, c⟩ := sized.lift (G := 55 * n + 70) (by omega) (hk.mul hε).mono (hk.sub (small 1)).mono
  exact ⟨fun m j => (A m j).mono, fun m => (b m).mono, fun j => (c j).mono⟩

/-- The tower's count outgrows every polynomial in its size. -/
theorem outgrows (degree : Nat) : ∃ n, (2 * n + 3 + (n + 3) + 1000 * (n + 1) + 2) ^ degree < 2 ^ n - 1 := by
  obtain ⟨a, ha⟩ : ∃ a, a = 2 * degree + 5 := ⟨_, rfl⟩
  have square : (a + 1) * (a + 1) ≤ 2 ^ (a + a) := Nat.pow_add .. ▸ Nat.mul_le_mul a.lt_two_pow_self a.lt_two_pow_self
  have room : (a + a + 10) * degree + 2 ≤ 2 ^ (a + a) := Nat.le_trans (by subst ha; clear square; grind) square
  refine ⟨2 ^ (a + a), Nat.lt_of_le_of_lt (Nat.pow_le_pow_left (m := 2 ^ (a + a + 10)) ?_ degree) ?_⟩
  · have := Nat.pow_le_pow_right Nat.two_pos (show 10 ≤ a + a by omega)
    rw [Nat.pow_add 2 (a + a) 10]; generalize 2 ^ (a + a) = n at this; clear room square; grind
  · have := Nat.pow_le_pow_right Nat.two_pos room
    have := Nat.two_pow_pos ((a + a + 10) * degree)
    rw [← Nat.pow_mul]; rw [Nat.pow_add 2 _ 2] at *; omega

end SlideJump
