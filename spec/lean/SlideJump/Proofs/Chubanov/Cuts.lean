import SlideJump.Proofs.Chubanov.Elementary
import SlideJump.Theorems.Alternatives

/-! # One search: no cut removes a solution, and every cut makes progress -/
namespace SlideJump.Chubanov
variable {m n : Nat} {S : Search n} {s x z : Vec n} {j : Fin n}

theorem deficit_nonneg (s : Vec n) : 0 ≤ deficit s := sum_nonneg fun _ => by grind

theorem halvings_sound (s : Vec n) (j most) :
    halvings s j most = 0 ∨ 0 < s j ∧ 2 ^ halvings s j most * deficit s ≤ s j := by
  induction most with
  | zero => exact .inl rfl
  | succ k ih => rw [halvings]; split; exact .inr ‹_›; exact ih

theorem halvings_ne_zero (h : halvings s j 1 ≠ 0) (most) : halvings s j (most + 1) ≠ 0 := by
  induction most with
  | zero => exact h
  | succ k ih => rw [halvings]; split; omega; exact ih

theorem pos_of_halvings (h : halvings s j 1 ≠ 0) : 0 < s j := ((halvings_sound s j 1).resolve_left h).1

namespace Search

theorem factor_pos (S : Search n) (j) : 0 < S.factor j := Rat.mul_pos (Rat.zpow_pos (by decide)) (two_pow_pos _)

theorem shrink_stretch (S : Search n) (x) : S.shrink (S.stretch x) = x := funext fun j => by
  rw [shrink, stretch, Rat.mul_comm, Rat.mul_div_cancel (Rat.ne_of_gt (S.factor_pos j))]

theorem shrink_pos (pos : 0 < z j) : 0 < S.shrink z j := Rat.mul_pos pos (Rat.inv_pos.2 (S.factor_pos j))

theorem scaled_stretch (mem : S.space x) (zero : ∀ j, ¬ S.Keeps j → x j = 0) : S.Scaled (S.stretch x) :=
  ⟨by rwa [shrink_stretch], fun j out => by simp [stretch, zero j out]⟩

theorem scaled_linear (lin : Linear S.space) : Linear S.Scaled := by
  refine Linear.vanishing (V := fun z => S.space (S.shrink z)) ⟨?_, fun {x y} t hx hy => ?_⟩ _
  · rw [show S.shrink 0 = 0 from funext fun j => Rat.zero_mul _]; exact lin.zero
  · rw [show S.shrink (x + t • y) = S.shrink x + t • S.shrink y from
      funext fun j => by simp [shrink, Rat.div_def, Rat.add_mul, Rat.mul_assoc]]
    exact lin.add t hx hy

/-- What lies in the unit cube at the first scales still does so at the present ones. -/
def Sound (S : Search n) : Prop :=
  ∀ x, S.space x → (∀ j, 0 ≤ x j) → (∀ j, 2 ^ S.scale j * x j ≤ 1) → ∀ j, S.stretch x j ≤ 1

/-- The limit is so large that a coordinate that can be positive can be `2 ^ -limit` within the cube. -/
def Generous (S : Search n) : Prop :=
  ∀ j x, Shows S.space j x →
    ∃ e, Shows S.space j e ∧ ∀ i, 2 ^ S.scale i * e i ≤ 2 ^ S.limit * (2 ^ S.scale j * e j)

theorem generous {Z : Mat n m} {scale : Fin n → Int} {side h spread depth} (tame : Tame Z h)
    (scales : ∀ i j, scale i ≤ scale j + (spread : Nat)) : Generous ⟨Chubanov.space Z side, scale, h + spread, depth⟩ := by
  intro j x shows
  obtain ⟨e, shows, small⟩ := tame.bounded shows
  refine ⟨e, shows, fun i => ?_⟩
  have near : (2 : Rat) ^ scale i ≤ 2 ^ scale j * 2 ^ spread := by
    obtain ⟨gap, eq⟩ := Int.le.dest (scales i j)
    rw [← Rat.zpow_natCast, ← Rat.zpow_add (by decide), ← eq, Rat.zpow_add (by decide), Rat.zpow_natCast]
    simpa using Rat.mul_le_mul_of_nonneg_left (two_pow_le.2 gap.zero_le) (Rat.zpow_nonneg (a := 2) (by decide))
  have := mul_le_mul near (small i) (Rat.zpow_nonneg (by decide)) (shows.nonneg i)
  simp only [two_pow_add]
  grind only

theorem sound_at_start {space scale limit} : Sound (n := n) ⟨space, scale, limit, fun _ => 0⟩ :=
  fun x _ _ cube j => by simpa [stretch, factor] using cube j

/-- A coordinate's depth is at most `d` if some solution is nowhere `2 ^ d` times as large. -/
theorem Sound.depth_le (sound : S.Sound) (lin : Linear S.space) (shows : Shows S.space j x) {d : Nat}
    (top : ∀ i, 2 ^ S.scale i * x i ≤ 2 ^ d * (2 ^ S.scale j * x j)) : S.depth j ≤ d := by
  have pos : 0 < 2 ^ S.scale j * x j := Rat.mul_pos (Rat.zpow_pos (by decide)) shows.pos
  obtain ⟨t, ht, t_pos, nonneg⟩ := exists_quotient 1 (Rat.mul_pos (two_pow_pos d) pos)
  have := sound (t • x) (lin.smul t shows.mem) (fun i => Rat.mul_nonneg (nonneg (by decide)) (shows.nonneg i))
    (fun i => by have := Rat.mul_le_mul_of_nonneg_left (top i) (nonneg (by decide)); rw [smul_apply]; grind only) j
  refine two_pow_le.1 (Rat.le_of_mul_le_mul_left ?_ (Rat.mul_pos (t_pos (by decide)) pos))
  simp only [stretch, factor, smul_apply] at this
  grind only

theorem Sound.keeps (sound : S.Sound) (lin : Linear S.space) (generous : S.Generous)
    (shows : Shows S.space j x) : S.Keeps j :=
  have ⟨_, shows, top⟩ := generous j x shows
  sound.depth_le lin shows top

theorem Sound.shallow (sound : S.Sound) (lin : Linear S.space) (shows : Shows S.space j x) :
    ∃ k, S.depth k = 0 := by
  obtain ⟨k, -, top⟩ := exists_least (p := fun _ => True) (fun i => -(2 ^ S.scale i * x i)) ⟨j, trivial⟩
  replace top (i) := Rat.neg_le_neg_iff.1 (top i trivial)
  have pos : 0 < 2 ^ S.scale j * x j := Rat.mul_pos (Rat.zpow_pos (by decide)) shows.pos
  have : 0 < 2 ^ S.scale k * x k := by have := top j; clear top; grind only
  exact ⟨k, Nat.le_zero.1 <| sound.depth_le lin
    ⟨shows.mem, shows.nonneg, (Rat.mul_pos_iff_of_pos_left (Rat.zpow_pos (by decide))).1 this⟩ (by simpa using top)⟩

theorem Sound.cut (sound : S.Sound) (lin : Linear S.space) (generous : S.Generous) (cut : S.Cut s) :
    Sound { S with depth := S.deepen s } := by
  intro x mem nonneg cube j
  have inside (j) : 0 ≤ S.stretch x j ∧ S.stretch x j ≤ 1 :=
    ⟨Rat.mul_nonneg (Rat.le_of_lt (S.factor_pos j)) (nonneg j), sound x mem nonneg cube j⟩
  have scaled := scaled_stretch (S := S) mem fun j out =>
    Rat.le_antisymm (Rat.not_lt.1 fun pos => out (sound.keeps lin generous ⟨mem, nonneg, pos⟩)) (nonneg j)
  have small : s j * S.stretch x j ≤ deficit s := chubanov_cut_orthogonal (cut.1 _ scaled) inside j
  suffices 2 ^ halvings s j (S.limit + 1) * S.stretch x j ≤ 1 by
    simp only [stretch, factor, deepen, two_pow_add] at this ⊢
    clear inside cube small; grind only
  obtain zero | ⟨pos, large⟩ := halvings_sound s j (S.limit + 1)
  · simpa [zero] using (inside j).2
  · have := Rat.le_trans (Rat.mul_le_mul_of_nonneg_left small (Rat.le_of_lt (two_pow_pos _))) large
    exact Rat.le_of_mul_le_mul_left (by clear inside cube small; grind only) pos

/-- The sum of the depths, each counted up to the first that passes the limit. -/
def progress (S : Search n) : Nat := ((List.finRange n).map fun j => min (S.depth j) (S.limit + 1)).sum

theorem progress_le (S : Search n) : S.progress ≤ n * (S.limit + 1) := by
  suffices ∀ l : List (Fin n), (l.map fun j => min (S.depth j) (S.limit + 1)).sum ≤ l.length * (S.limit + 1) by
    simpa [progress] using this (List.finRange n)
  intro l
  induction l with
  | nil => simp
  | cons j l ih => simp only [List.map_cons, List.sum_cons, List.length_cons, Nat.succ_mul]; omega

theorem Cut.progress (cut : S.Cut s) : S.progress < progress { S with depth := S.deepen s } := by
  obtain ⟨j, halves⟩ := cut.2.2
  have keeps : S.depth j ≤ S.limit :=
    Classical.not_not.1 fun out => Rat.ne_of_gt (pos_of_halvings halves) (cut.2.1 j out)
  have deeper := halvings_ne_zero halves S.limit
  suffices ∀ l : List (Fin n), (l.map fun i => min (S.depth i) (S.limit + 1)).sum + (if j ∈ l then 1 else 0) ≤
      (l.map fun i => min (S.deepen s i) (S.limit + 1)).sum from
    Nat.lt_of_succ_le (by simpa [List.mem_finRange, Search.progress] using this (List.finRange n))
  intro l
  induction l with
  | nil => simp
  | cons i l ih =>
    simp only [List.map_cons, List.sum_cons, List.mem_cons, deepen] at ih ⊢
    by_cases same : j = i
    · subst same; simp only [true_or, if_true]; omega
    · simp only [same, false_or]; omega

end SlideJump.Chubanov.Search
