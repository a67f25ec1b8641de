using OrleansSched.Search.Annealing;
using OrleansSched.Search.Core;
using OrleansSched.Search.Kernels;
using OrleansSched.Search.Populations;

namespace OrleansSched.Search.Papers;

/// <summary>
/// An annealing chain over the job orders of one line, at fixed speeds. Without a budget it cools over its own length;
/// with one, over the budget. Its finding is the least value that it has seen of its leading objective.
/// </summary>
internal sealed class OrderChain(Workbench bench, OrderChain.Design design) : Strategy, IWalk
{
    /// <summary>The chain ends just inside a budget, because a search that the budget ends reports no finding.</summary>
    private const double BudgetUsed = 0.99;

    private const int NeighboursInAStep = 32;

    private readonly Decoder decoder = new(bench.Problem);
    private readonly List<(int From, int To)> moves = [];
    private long[] current = [];
    private long[] proposed = [];
    private long[] best = [];
    private (int From, int To) chosen;
    private long priced;

    /// <summary>The rise in cost between two feasible orders, from their objectives.</summary>
    public delegate double Rise(ReadOnlySpan<long> from, ReadOnlySpan<long> to);

    private Draft Draft => decoder.Draft;

    public override void Step(Effort effort)
    {
        var before = priced;
        if (priced == 0)
        {
            decoder.Load(design.Start());
            Draft.Measure(0);
            Settle();
            Price();
        }
        else
        {
            // A chain's length counts neighbours, of which one move may price many.
            var width = design.Neighbourhood.Size(bench.Shop.JobCount);
            var neighbours = effort.IsBounded ? NeighboursInAStep : Math.Min(NeighboursInAStep, design.Length + 1 - priced);
            var (count, stride) = (Math.Max(1, (int)neighbours / width), effort.IsBounded ? 0 : (double)width / design.Length);
            var walk = this;
            Annealer<ExactMetropolis>.Run(ref walk, design.Cooling, bench.Rng, count, Progress(effort), stride);
        }

        effort.Spend(priced - before);
        if (Progress(effort) >= 1 || bench.Shop.JobCount == 1)
        {
            Outcome = new Outcome(false, Faults(best) > 0 ? [] : [best[design.Leading]]);
        }
    }

    /// <summary>The chain moves to an immigrant's order if, at the chain's own speeds, that beats all it has seen.</summary>
    public override void Welcome(IReadOnlyList<Solution> immigrants)
    {
        foreach (var immigrant in priced > 0 ? immigrants : [])
        {
            var own = Draft.Line(0).ToArray();
            immigrant.Schedule.Sequences[0].CopyTo(Draft.Reorder(0));
            Draft.Measure(0);
            if (Precedes(Draft.Totals, best))
            {
                Settle();
            }
            else
            {
                own.CopyTo(Draft.Reorder(0));
            }
        }
    }

    public override void Persist(Tape tape)
    {
        Draft.Persist(tape);
        tape.Sync(ref current);
        tape.Sync(ref proposed);
        tape.Sync(ref priced);
        tape.Sync(ref best);
    }

    public double Propose(double tolerance)
    {
        moves.Clear();
        design.Neighbourhood.Draw(moves, bench.Shop.JobCount, bench.Rng);
        for (var i = 0; i < moves.Count; i++)
        {
            var (from, to) = moves[i];
            design.Neighbourhood.Apply(Draft.Reorder(0), from, to);
            Price();
            if (i == 0 || Precedes(Draft.Totals, proposed))
            {
                Draft.Totals.CopyTo(proposed);
                chosen = (from, to);
            }

            design.Neighbourhood.Apply(Draft.Reorder(0), to, from);
        }

        return RiseTo(proposed);
    }

    public void Accept()
    {
        design.Neighbourhood.Apply(Draft.Reorder(0), chosen.From, chosen.To);
        (current, proposed) = (proposed, current);
    }

    public void Reject()
    {
    }

    private double Progress(Effort effort) => effort.IsBounded ? effort.Progress / BudgetUsed : (priced - 1.0) / design.Length;

    private void Settle() => (current, proposed, best) = ([.. Draft.Totals], [.. Draft.Totals], [.. Draft.Totals]);

    private void Price()
    {
        Draft.Measure(0);
        Draft.OfferTo(bench);
        priced++;
        if (Precedes(Draft.Totals, best))
        {
            Draft.Totals.CopyTo(best);
        }
    }

    private long Faults(ReadOnlySpan<long> values) =>
        Draft.Kernel.Criteria.Broken is >= 0 and var overlong ? values[overlong] : 0;

    private bool Precedes(ReadOnlySpan<long> a, ReadOnlySpan<long> b) =>
        Faults(a) != Faults(b) ? Faults(a) < Faults(b)
        : a[design.Leading] != b[design.Leading] ? a[design.Leading] < b[design.Leading]
        : a.SequenceCompareTo(b) < 0;

    private double RiseTo(ReadOnlySpan<long> values) => (Faults(values) - Faults(current)) switch
    {
        > 0 => double.PositiveInfinity,
        0 when Faults(values) == 0 => design.Rise(current, values),
        _ => 0,
    };

    /// <summary>What makes the chain one paper's.</summary>
    /// <param name="Start">The first order, and the speeds.</param>
    /// <param name="Neighbourhood">The moves.</param>
    /// <param name="Rise">What a move costs.</param>
    /// <param name="Cooling">The temperatures.</param>
    /// <param name="Length">The neighbours that it prices without a budget.</param>
    /// <param name="Leading">The index of the objective that comes first.</param>
    internal sealed record Design(
        Func<Chromosome> Start, Neighbourhood Neighbourhood, Rise Rise, ICooling Cooling, long Length, int Leading = 0);
}
