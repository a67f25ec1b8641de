using OrleansSched.Search.Core;

namespace OrleansSched.Search.Steering;

/// <summary>Simulated annealing with reheating: geometric cooling cycles, of which the last is cold at the end.</summary>
/// <param name="state">The schedule and its moves.</param>
/// <param name="until">The share of the budget at which the chain must be done.</param>
internal sealed class AnnealingChain(AnnealingState state, double until = 1) : Strategy
{
    /// <summary>Keeps a cycle that begins at the very end from dividing by zero.</summary>
    private const double LeastShare = 1e-9;

    private int cycles;
    private bool isCooling;
    private double began;
    private long beganAt;
    private double share;
    private double evaluations;
    private double hot;
    private double cold;

    public override void Step(EpochBudget budget)
    {
        if (!isCooling)
        {
            (share, evaluations, hot, cold) = state.Begin(cycles, budget);
            cycles++;
            began = budget.Progress;
            beganAt = budget.Evaluations;
            isCooling = true;
            share = Math.Max(LeastShare, Math.Min(share, until - began));
        }

        var done = Math.Max((budget.Progress - began) / share, (budget.Evaluations - beganAt) / evaluations);
        state.Sweep(PortableMath.Interpolate(hot, cold, Math.Min(1, done)), budget);
        isCooling = done < 1;
    }

    public override void ReceiveMigrants(IReadOnlyList<Solution> immigrants)
    {
        if (isCooling)
        {
            state.ReceiveMigrants(immigrants);
        }
    }

    public override void Persist(StateSerializer serializer)
    {
        serializer.Sync(ref cycles);
        serializer.Sync(ref isCooling);
        serializer.Sync(ref began);
        serializer.Sync(ref beganAt);
        serializer.Sync(ref share);
        serializer.Sync(ref evaluations);
        serializer.Sync(ref hot);
        serializer.Sync(ref cold);
        state.Persist(serializer);
    }
}
