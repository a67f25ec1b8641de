using OrleansSched.Search.Core;
using OrleansSched.Search.Evolution;
using OrleansSched.Search.Lines;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Papers;

/// <summary>
/// An annealing chain over the job orders of one line, at fixed speeds. Without a budget it cools over its own length;
/// with one, over the budget. Its finding is the least value that it has seen of its leading objective.
/// </summary>
internal sealed class OrderChain(SearchContext context, OrderChain.Design design) : Strategy, IWalk
{
    /// <summary>The chain ends just inside a budget, because a search that the budget ends reports no finding.</summary>
    private const double BudgetUsed = 0.99;

    /// <summary>The budget is read once a step. Longer steps cost less, and follow the cooling less closely.</summary>
    private const int NeighboursInAStep = 32;

    private readonly Decoder decoder = new(context.Problem);
    private readonly List<(int From, int To)> moves = [];
    private long[] current = [];
    private long[] proposed = [];
    private long[] best = [];
    private (int From, int To) chosen;
    private long priced;

    /// <summary>The rise in cost between two feasible orders, from their objectives.</summary>
    public delegate double Rise(ReadOnlySpan<long> from, ReadOnlySpan<long> to);

    private WorkingSchedule Working => decoder.Working;

    public override void Step(EpochBudget budget)
    {
        var before = priced;
        if (priced == 0)
        {
            decoder.Load(design.Start());
            Working.Evaluate(0);
            RestartHere();
            Price();
        }
        else
        {
            // A chain's length counts neighbours, of which one move may price many.
            var width = design.Neighbourhood.Size(context.Shop.JobCount);
            var neighbours = budget.IsBounded ? NeighboursInAStep : Math.Min(NeighboursInAStep, design.Length + 1 - priced);
            var count = Math.Max(1, (int)neighbours / width);
            var stride = budget.IsBounded ? 0 : (double)width / design.Length;
            var walk = this;
            Annealer<ExactMetropolis>.Run(ref walk, design.Cooling, context.Rng, count, Progress(budget), stride);
        }

        budget.Spend(priced - before);
        if (Progress(budget) >= 1 || context.Shop.JobCount == 1)
        {
            Outcome = new Outcome(false, Violations(best) > 0 ? [] : [best[design.Leading]]);
        }
    }

    /// <summary>The chain moves to an immigrant's order if, at the chain's own speeds, that beats all it has seen.</summary>
    public override void ReceiveMigrants(IReadOnlyList<Solution> immigrants)
    {
        foreach (var immigrant in priced > 0 ? immigrants : [])
        {
            var own = Working.Line(0).ToArray();
            immigrant.Schedule.Sequences[0].CopyTo(Working.Reorder(0));
            Working.Evaluate(0);
            if (Precedes(Working.Totals, best))
            {
                RestartHere();
            }
            else
            {
                own.CopyTo(Working.Reorder(0));
            }
        }
    }

    public override void Persist(StateSerializer serializer)
    {
        Working.Persist(serializer);
        serializer.Sync(ref current);
        serializer.Sync(ref proposed);
        serializer.Sync(ref priced);
        serializer.Sync(ref best);
    }

    public double Propose(double tolerance)
    {
        moves.Clear();
        design.Neighbourhood.Draw(moves, context.Shop.JobCount, context.Rng);
        for (var i = 0; i < moves.Count; i++)
        {
            var (from, to) = moves[i];
            design.Neighbourhood.Apply(Working.Reorder(0), from, to);
            Price();
            if (i == 0 || Precedes(Working.Totals, proposed))
            {
                Working.Totals.CopyTo(proposed);
                chosen = (from, to);
            }

            design.Neighbourhood.Apply(Working.Reorder(0), to, from);
        }

        return RiseTo(proposed);
    }

    public void Accept()
    {
        design.Neighbourhood.Apply(Working.Reorder(0), chosen.From, chosen.To);
        (current, proposed) = (proposed, current);
    }

    public void Reject()
    {
    }

    public bool ChangedAsPredicted(double rise)
    {
        // The rise is a function of the values, so it is right if they are.
        Span<long> values = stackalloc long[current.Length];
        Working.Kernel.Evaluate(0, Working.Line(0), Working.Levels, values);
        return values.SequenceEqual(current);
    }

    private double Progress(EpochBudget budget) =>
        budget.IsBounded ? budget.Progress / BudgetUsed : (priced - 1.0) / design.Length;

    private void RestartHere()
    {
        current = [.. Working.Totals];
        proposed = [.. Working.Totals];
        best = [.. Working.Totals];
    }

    private void Price()
    {
        Working.Evaluate(0);
        Working.OfferTo(context);
        priced++;
        if (Precedes(Working.Totals, best))
        {
            Working.Totals.CopyTo(best);
        }
    }

    private long Violations(ReadOnlySpan<long> values) =>
        Working.Kernel.Criteria.Broken is >= 0 and var broken ? values[broken] : 0;

    private bool Precedes(ReadOnlySpan<long> a, ReadOnlySpan<long> b) =>
        Violations(a) != Violations(b) ? Violations(a) < Violations(b)
        : a[design.Leading] != b[design.Leading] ? a[design.Leading] < b[design.Leading]
        : a.SequenceCompareTo(b) < 0;

    /// <summary>A move never adds violations, and is free while any are left.</summary>
    private double RiseTo(ReadOnlySpan<long> values) => (Violations(values) - Violations(current)) switch
    {
        > 0 => double.PositiveInfinity,
        0 when Violations(values) == 0 => design.Rise(current, values),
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
