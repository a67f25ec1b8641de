using System.Numerics;
using OrleansSched.Search.Core;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Lines;

/// <summary>What the searches over a <see cref="BlockMoveLine{T, TLanes}"/> share.</summary>
internal abstract class BlockMoveState<T, TLanes>(SearchContext context) : AnnealingState
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    where TLanes : unmanaged, ILanes<TLanes, T>
{
    private long best = long.MaxValue;
    private bool isFirstCycle;

    protected BlockMoveLine<T, TLanes> Line { get; } = new(context.Problem);

    protected Rng Rng { get; } = context.Rng;

    protected bool HasSetups { get; } = context.Shop.Machines[0].HasSetups;

    /// <summary>By how much the setups before a job differ, on average.</summary>
    protected double SetupSpread { get; } = context.Shop.Machines[0].SetupSpread(context.Shop.JobCount);

    public sealed override CoolingCycle Begin(int cycle, EpochBudget budget)
    {
        var known = context.Front.Solutions[0];
        Load(known.Schedule.Sequences[0]);
        best = Math.Min(best, known.Values[0]);
        isFirstCycle = cycle == 0;
        return Plan(cycle);
    }

    /// <summary>Later cycles are independent tries, which an immigrant would spoil.</summary>
    public sealed override void ReceiveMigrants(IReadOnlyList<Solution> immigrants)
    {
        var leader = context.Front.Solutions[0];
        if (isFirstCycle && leader.Values[0] < best)
        {
            best = leader.Values[0];
            Load(leader.Schedule.Sequences[0]);
        }
    }

    public override void Persist(StateSerializer serializer)
    {
        serializer.Fixed(Line.Jobs);
        Line.Update(0);
        serializer.Sync(ref best);
        serializer.Sync(ref isFirstCycle);
    }

    /// <summary>Plans a cycle, with the best known sequence loaded.</summary>
    protected abstract CoolingCycle Plan(int cycle);

    protected virtual void Load(ReadOnlySpan<int> sequence)
    {
        sequence.CopyTo(Line.Jobs);
        Line.Update(0);
    }

    protected void OfferIfBest()
    {
        if (Line.Cost < best)
        {
            best = Line.Cost;
            context.Offer(new Solution([best], ListScheduling.AtFullSpeed(context.LineShop, [Line.Jobs.ToArray()])));
        }
    }
}
