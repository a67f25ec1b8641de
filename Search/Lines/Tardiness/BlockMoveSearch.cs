using System.Numerics;
using OrleansSched.Search.Core;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Lines;

/// <summary>Chooses the search for total weighted tardiness, Σ w_j·T_j, on one machine that never idles.</summary>
internal static class BlockMoveSearch
{
    public const ShopFeatures Supported = ShopFeatures.Setups | ShopFeatures.Speeds;

    /// <summary>Above this many jobs a full descent takes too long, and annealing does better.</summary>
    public const int MostJobsForDescents = 300;

    /// <summary>The bound on a move's price has a term for each of the four blocks that the move shifts.</summary>
    private const double TermsInBound = 4;

    public static bool Supports(Problem problem) =>
        problem.Shop.HasOnly(Supported) && problem.Shop.JobCount > 1
        && problem.Functions is [CompletionObjective { Deviation: Deviation.Late, IsMaximum: false }]
        && LargestSum(problem) < long.MaxValue;

    public static AnnealingState For(SearchContext context) => LargestSum(context.Problem) < int.MaxValue
        ? VectorWidths.Widest.Create<int, AnnealingState>(new Factory(context))
        : VectorWidths.Widest.Create<long, AnnealingState>(new Factory(context));

    /// <summary>Each term of a bound is within the horizon times all weights.</summary>
    private static double LargestSum(Problem problem)
    {
        var weights = ((CompletionObjective)problem.Functions[0]).Weights.ToArray().Sum(weight => (double)weight);
        return TermsInBound * (problem.Shop.Horizon + 1) * (1 + weights);
    }

    private sealed class Factory(SearchContext context) : ILanesFactory<AnnealingState>
    {
        public AnnealingState Create<T, TLanes>()
            where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
            where TLanes : unmanaged, ILanes<TLanes, T> =>
            context.Shop.JobCount <= MostJobsForDescents
                ? new IteratedDescent<T, TLanes>(context)
                : new BlockAnnealing<T, TLanes>(context);
    }
}
