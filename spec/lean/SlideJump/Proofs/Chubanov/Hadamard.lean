import SlideJump.Proofs.Chubanov.Gram
import SlideJump.Proofs.Finite

/-! # Hadamard's bound on the solution of a system of rows -/
namespace SlideJump.Chubanov
variable {m n r h : Nat} {Z : Mat n m} {k : Fin n → Nat} {F : List (Fin n)}

theorem two_pow_pos (k : Nat) : (0 : Rat) < 2 ^ k := Rat.pow_pos (by decide)

theorem two_pow_add (a b : Nat) : (2 : Rat) ^ (a + b) = 2 ^ a * 2 ^ b := Lean.Grind.Semiring.pow_add ..

theorem two_pow_le {a b : Nat} : (2 : Rat) ^ a ≤ 2 ^ b ↔ a ≤ b := by
  rw [← Nat.pow_le_pow_iff_right (a := 2) (by decide), ← Rat.natCast_le_natCast]; simp

theorem mul_le_mul {a b c d : Rat} (ab : a ≤ b) (cd : c ≤ d) (ha : 0 ≤ a) (hc : 0 ≤ c) : a * c ≤ b * d :=
  Rat.le_trans (Rat.mul_le_mul_of_nonneg_left cd ha) (Rat.mul_le_mul_of_nonneg_right ab (Rat.le_trans hc cd))

inductive Independent (Z : Mat n m) : List (Fin n) → Prop
  | nil : Independent Z []
  | cons {F j} (v) : Independent Z F → (∀ i ∈ F, Z i ⬝ v = 0) → Z j ⬝ v ≠ 0 → Independent Z (j :: F)

theorem Independent.nodup (free : Independent Z F) : F.Nodup := by
  induction free with
  | nil => simp
  | cons v _ ker ne ih => exact List.nodup_cons.2 ⟨fun mem => ne (ker _ mem), ih⟩

theorem Independent.length_le (free : Independent Z F) (rank : RankAtMost Z r) : F.length ≤ r := by
  obtain ⟨B, spans⟩ := rank
  obtain ⟨y, hy⟩ := Classical.axiomOfChoice spans
  have same (i v) : y i ⬝ B *ᵥ v = Z i ⬝ v := by rw [hy i, transpose_dot]
  suffices ∃ a u : Nat → Vec r, (∀ i, i < F.length → a i ⬝ u i ≠ 0 ∧ ∃ f ∈ F, a i = y f) ∧
      ∀ i j, i < j → j < F.length → a i ⬝ u j = 0 from
    have ⟨a, u, diagonal, above⟩ := this
    triangular_le a u (fun i lt => (diagonal i lt).1) above
  clear hy spans
  induction free with
  | nil => exact ⟨fun _ => 0, fun _ => 0, by simp⟩
  | @cons F j v _ ker ne ih =>
    obtain ⟨a, u, diagonal, above⟩ := ih
    refine ⟨fun i => if i < F.length then a i else y j, fun i => if i < F.length then u i else B *ᵥ v,
      fun i _ => ?_, fun i l lt within => ?_⟩
    · by_cases old : i < F.length
      · obtain ⟨ne, f, mem, eq⟩ := diagonal i old
        simp only [if_pos old]; exact ⟨ne, f, .tail _ mem, eq⟩
      · simp only [if_neg old, same]; exact ⟨ne, j, .head _, rfl⟩
    · have old : i < F.length := by simp at within; omega
      obtain ⟨-, f, mem, eq⟩ := diagonal i old
      simp only [if_pos old]
      split
      · exact above i l lt ‹_›
      · rw [eq, same, ker f mem]

theorem exists_basis (Z : Mat n m) (D : List (Fin n)) :
    ∃ F, Independent Z F ∧ ∀ v, (∀ i ∈ F, Z i ⬝ v = 0) ↔ ∀ i ∈ D, Z i ⬝ v = 0 := by
  induction D with
  | nil => exact ⟨[], .nil, by simp⟩
  | cons j D ih =>
    obtain ⟨F, free, same⟩ := ih
    simp only [List.forall_mem_cons, ← same]
    by_cases new : ∃ v, (∀ i ∈ F, Z i ⬝ v = 0) ∧ Z j ⬝ v ≠ 0
    · obtain ⟨v, ker, ne⟩ := new
      exact ⟨j :: F, free.cons v ker ne, by simp⟩
    · exact ⟨F, free, fun v => ⟨fun ker => ⟨Classical.not_not.1 fun ne => new ⟨v, ker, ne⟩, ker⟩, And.right⟩⟩

def gram (Z : Mat n m) (F : List (Fin n)) : Rat := det (F.map Z) (F.map Z)

theorem gram_cons (Z : Mat n m) (F j) :
    ∃ p, IsProjection (fun z => ∀ i ∈ F, Z i ⬝ z = 0) (Z j) p ∧ gram Z (j :: F) = p ⬝ p * gram Z F :=
  have ⟨p, hp⟩ := exists_projection_list (F.map Z) (Z j)
  ⟨p, by simpa only [List.forall_mem_map] using hp, det_cons hp⟩

/-- Hadamard's inequality. -/
theorem Independent.gram_le (free : Independent Z F) (lengths : ∀ i, Z i ⬝ Z i ≤ 2 ^ k i * 2 ^ k i) :
    0 < gram Z F ∧ gram Z F ≤ 2 ^ (F.map k).sum * 2 ^ (F.map k).sum := by
  induction free with
  | nil => simp [gram, det]; decide
  | @cons F j v _ ker ne ih =>
    obtain ⟨p, hp, eq⟩ := gram_cons Z F j
    have pos : 0 < p ⬝ p := dot_self_pos fun zero => ne (by simpa [zero, Rat.sub_eq_add_neg, Rat.add_zero] using hp.2 v ker)
    have short : p ⬝ p ≤ 2 ^ k j * 2 ^ k j := by
      have := dist_expand (Z j) p ▸ dot_self_nonneg (Z j - p)
      rw [hp.cone.orthogonal] at this
      exact Rat.le_trans (by grind) (lengths j)
    have := mul_le_mul short ih.2 (Rat.le_of_lt pos) (Rat.le_of_lt ih.1)
    rw [eq, List.map_cons, List.sum_cons, two_pow_add]
    exact ⟨Rat.mul_pos pos ih.1, by grind⟩

theorem dot_le_of_shorter {p q : Vec m} {K : Rat} (pos : 0 < K) (short : q ⬝ q ≤ K * K * p ⬝ p) :
    q ⬝ p ≤ K * p ⬝ p := by
  have := dist_expand q (K • p) ▸ dot_self_nonneg (q - K • p)
  simp only [dot_smul, smul_dot] at this
  exact Rat.le_of_mul_le_mul_left (by grind) pos

/-- Where row `j` can be 1 and the rows `D` 0, that can be done with no row above `2 ^ h` in size. -/
def Tame (Z : Mat n m) (h : Nat) : Prop :=
  ∀ D j v, Ker Z D v → Z j ⬝ v ≠ 0 → ∃ y, Ker Z D y ∧ Z j ⬝ y = 1 ∧ ∀ i, Z i ⬝ y ≤ 2 ^ h ∧ -(Z i ⬝ y) ≤ 2 ^ h

theorem tame (integer : ∀ i j, (Z i j).den = 1) (rank : RankAtMost Z r)
    (lengths : ∀ i, Z i ⬝ Z i ≤ 2 ^ k i * 2 ^ k i)
    (hadamard : ∀ rows : List (Fin n), rows.Nodup → rows.length ≤ r → (rows.map k).sum ≤ h) : Tame Z h := by
  intro D j v ker ne
  classical
  obtain ⟨F, free, same⟩ := exists_basis Z ((List.finRange n).filter (D ·))
  replace same (v) : (∀ i ∈ F, Z i ⬝ v = 0) ↔ Ker Z D v := by simpa [List.mem_finRange] using same v
  obtain ⟨p, hp, eq⟩ := gram_cons Z F j
  have volume := (free.gram_le lengths).1
  have rows : ∀ a ∈ (j :: F).map Z, ∀ l, (a l).den = 1 := List.forall_mem_map.2 fun i _ => integer i
  have far : 1 ≤ p ⬝ p * gram Z F :=
    eq ▸ (whole_det rows _ rows).one_le ((free.cons v ((same v).2 ker) ne).gram_le lengths).1
  have pos : 0 < p ⬝ p := (Rat.mul_pos_iff_of_pos_right volume).1 (by grind)
  have K := two_pow_pos h
  have bound (i) : Z i ⬝ p ≤ 2 ^ h * p ⬝ p ∧ -(Z i ⬝ p) ≤ 2 ^ h * p ⬝ p := by
    by_cases zero : Z i ⬝ p = 0
    · simpa [zero] using Rat.le_of_lt (Rat.mul_pos K pos)
    obtain ⟨q, hq, eq⟩ := gram_cons Z F i
    have more := free.cons p hp.1 zero
    have le := two_pow_le.2 (hadamard _ more.nodup (more.length_le rank))
    have small := Rat.le_trans (eq ▸ (more.gram_le lengths).2)
      (mul_le_mul le le (Rat.le_of_lt (two_pow_pos _)) (Rat.le_of_lt (two_pow_pos _)))
    have large := Rat.mul_le_mul_of_nonneg_left far (Rat.le_of_lt (Rat.mul_pos K K))
    rw [Rat.mul_one, ← Rat.mul_assoc] at large
    have short := Rat.le_of_mul_le_mul_right (Rat.le_trans small large) volume
    have along : Z i ⬝ p = q ⬝ p := by have := hq.2 p hp.1; rw [sub_dot] at this; grind only
    rw [along, ← neg_dot]
    exact ⟨dot_le_of_shorter K short, dot_le_of_shorter K (by simpa using short)⟩
  obtain ⟨t, ht, -, nonneg⟩ := exists_quotient 1 pos
  have scale {a} (le : a ≤ 2 ^ h * p ⬝ p) : t * a ≤ 2 ^ h := by
    have := Rat.mul_le_mul_of_nonneg_left le (nonneg (by decide))
    rwa [Rat.mul_comm (2 ^ h), ← Rat.mul_assoc, ht, Rat.one_mul] at this
  refine ⟨t • p, fun i mem => by simp [(same p).1 hp.1 i mem], by rw [dot_smul, hp.cone.orthogonal, ht], fun i => ?_⟩
  rw [dot_smul, ← Rat.mul_neg]
  exact ⟨scale (bound i).1, scale (bound i).2⟩

end SlideJump.Chubanov
