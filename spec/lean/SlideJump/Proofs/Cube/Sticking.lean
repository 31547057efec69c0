import SlideJump.Model.Sticking
import SlideJump.Proofs.Cube.Vertices

/-! # The sticking variant visits every vertex of the projective cube -/
namespace SlideJump
namespace LP
variable {M N : Nat} {P : LP M N} {x : Vec N} {row : Fin N → Fin M} {e : Mat N N} {i : Fin N}

theorem exists_first_difference {S T : Fin M → Prop} (ne : S ≠ T) :
    ∃ m, ¬ (S m ↔ T m) ∧ ∀ k, k < m → (S k ↔ T k) := by
  obtain ⟨m, differs, least⟩ := exists_least (p := fun m => ¬ (S m ↔ T m)) (fun m => (m.val : Rat))
    (Classical.not_forall.1 fun same => ne (funext fun m => propext (same m)))
  exact ⟨m, differs, fun k lt => Classical.not_not.1 fun hk =>
    Nat.not_le.2 lt (Rat.natCast_le_natCast.1 (least k hk))⟩

/-- At a non-degenerate vertex, the rule lets go of one row: the last whose edge descends. -/
theorem Corner.largestGood (corner : P.Corner x row e) (descent : P.c ⬝ e i < 0)
    (last : ∀ j, P.c ⬝ e j < 0 → row j ≤ row i) :
    P.Keeps x (fun m => P.D x m ∧ m ≠ row i) (e i) ∧
      ∀ S, P.LargestGood x S ↔ S = fun m => P.D x m ∧ m ≠ row i := by
  have keeps : P.Keeps x (fun m => P.D x m ∧ m ≠ row i) (e i) := by
    refine ⟨fun m hm => ?_, fun m tight gone => ?_, descent⟩
    · obtain ⟨j, rfl⟩ := (corner.tight m).1 hm.1
      exact corner.keeps i j fun same => hm.2 (same ▸ rfl)
    · exact Classical.not_not.1 (not_and.1 gone tight) ▸ corner.leaves i
  have good : P.Good x fun m => P.D x m ∧ m ≠ row i := by
    refine ⟨fun _ => And.left, fun y used zero => funext fun m => Classical.byContradiction fun ne => ?_, _, keeps⟩
    obtain ⟨j, rfl⟩ := (corner.tight m).1 (used m ne).1
    have := congrArg (· ⬝ e j) zero
    rw [transpose_dot, zero_dot, dot, sum_single (row j) fun k other => Rat.mul_eq_zero.2 <|
      Classical.or_iff_not_imp_left.2 fun hk => by
        obtain ⟨l, rfl⟩ := (corner.tight k).1 (used k hk).1
        exact corner.keeps j l fun same => other (same ▸ rfl)] at this
    exact (Rat.mul_eq_zero.1 this).elim ne (Rat.ne_of_gt (corner.leaves j))
  have largest (T) (other : P.Good x T) (ne : T ≠ fun m => P.D x m ∧ m ≠ row i) :
      LexLess T fun m => P.D x m ∧ m ≠ row i := by
    obtain ⟨m, differs, before⟩ := exists_first_difference ne
    have absent : ¬ T m := fun mem => by
      obtain rfl : m = row i := Classical.not_not.1 fun ne => differs (iff_of_true mem ⟨other.tight m mem, ne⟩)
      obtain ⟨w, ker, rises, falls⟩ := other.kept
      obtain ⟨j, left, down⟩ := corner.descends (d := w) (fun k tight => (Classical.em (T k)).elim
        (fun hk => ker k hk ▸ Rat.le_refl) fun hk => Rat.le_of_lt (rises k tight hk)) falls
      refine left (ker _ ?_)
      by_cases same : row j = row i
      · exact same ▸ mem
      · exact (before _ (by have := last j down; omega)).2 ⟨corner.own j, same⟩
    exact ⟨m, absent, Classical.not_not.1 fun no => differs (iff_of_false absent no), before⟩
  refine ⟨keeps, fun S => ⟨fun best => Classical.byContradiction fun ne => ?_,
    fun eq => eq ▸ ⟨good, fun T other => Classical.or_iff_not_imp_left.2 (largest T other)⟩⟩⟩
  obtain ⟨a, not_a, has_a, before_a⟩ := largest S best.1 ne
  obtain ⟨b, not_b, has_b, before_b⟩ := (best.2 _ good).resolve_left (Ne.symm ne)
  rcases Nat.lt_trichotomy a b with lt | eq | lt
  · exact not_a ((before_b a lt).1 has_a)
  · exact not_a (Fin.ext eq ▸ has_b)
  · exact not_b ((before_a b lt).1 has_b)

end LP

namespace Cube
open LP
variable {n k : Nat} {x : Vec (n + 1)}

theorem sticking_step (level : Level n (k + 1) x) : (∃ y, (cube n).StickingJump x y) ∧
    ∀ y, (cube n).StickingJump x y → ∃ w, Level n k w ∧ (cube n).SlidesTo y w := by
  obtain ⟨σ, below, ranked, rfl⟩ := level
  have here := corner (gap_pos below)
  obtain ⟨i, lt, next, before⟩ := (first_flip σ (n + 1)).1 (by omega)
  have falls := Nat.lt_of_succ_le (Nat.le_of_eq next)
  obtain ⟨way, s, pos, along⟩ := segment (i := ⟨i, lt⟩) below falls
  have descent := along ▸ way.descent pos
  obtain ⟨keeps, largest⟩ := here.largestGood descent fun j down => by
    have : ¬ j.val < i := fun early => Nat.not_lt.2 (before j early) (lower_of_descent below down)
    by_cases same : j = ⟨i, lt⟩
    · exact same ▸ Nat.le_refl _
    · exact Nat.le_of_lt (row_antitone (Nat.lt_of_le_of_ne (Nat.le_of_not_lt this) (Fin.val_ne_of_ne same).symm))
  constructor
  · obtain ⟨h, long, least, -⟩ := way.reaches (along ▸ Segment.ker _ _ s) descent
    exact ⟨_, here.stalls, _, _, h, h / 4, (largest _).2 rfl, keeps, least,
      quarter long |>.1, quarter long |>.2, rfl⟩
  · rintro y ⟨-, S, w, h, δ, best, ⟨ker, -, descent⟩, least, pos, short, rfl⟩
    obtain rfl := (largest S).1 best
    obtain ⟨t, eq⟩ := here.line (i := ⟨i, lt⟩) fun j ne => ker _ ⟨here.own j, mt (here.injective _ _) ne⟩
    obtain ⟨g, long, least', reached⟩ := way.reaches
      (fun m both => by rw [eq, dot_smul, along, Segment.ker _ _ s m both, Rat.mul_zero]) descent
    obtain rfl := least.same least'
    obtain ⟨share, rfl, share_pos, -⟩ := exists_quotient δ long
    have := way.slide (share_pos pos) (Rat.lt_of_mul_lt_mul_right (by rwa [Rat.one_mul]) (Rat.le_of_lt long))
    rw [← reached, smul_smul] at this
    exact ⟨_, ⟨flip σ i, Nat.le_trans (Nat.le_of_lt falls) below, by omega, rfl⟩, .slide this .there⟩

end Cube
end SlideJump
