using System.Numerics;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Lines;

/// <summary>
/// Prices job sequences on one line, whole or partial, exactly as the plain evaluator would. An operation that fits between
/// no two breaks is placed as if it took no time to fit, one that misses its pinned start runs late, and both are counted.
/// Speed levels are indexed <c>job · stages + stage</c>.
/// A kernel has scratch space, so each search needs its own; it allocates nothing once made.
/// </summary>
internal abstract class LineKernel
{
    /// <summary>The most lanes of any width: buffers have this much slack at their ends.</summary>
    public const int Slack = 16;

    /// <summary>The most jobs that are inserted together.</summary>
    public const int LongestSegment = 32;

    private readonly long[] prices;
    private readonly int stride;

    protected LineKernel(Criteria criteria)
    {
        Criteria = criteria;
        stride = criteria.Problem.Shop.JobCount + 1 + Slack;
        prices = new long[criteria.Count * stride];
    }

    public Criteria Criteria { get; }

    /// <summary>
    /// The fastest kernel for these criteria: lanes of 32 bits where every time and every sum fits, else of 64. The plain kernel
    /// takes whatever the lanes have no table or no loop for, so a new objective needs no change to them.
    /// </summary>
    public static LineKernel For(Criteria criteria, VectorWidth? width = null) =>
        !ShopTables.CanHold(criteria.Problem) || !criteria.All.All(HasLanes) ? new PlainKernel(criteria)
        : FitsIn32Bits(criteria) ? (width ?? VectorWidths.Widest).Create<int, LineKernel>(new Factory(criteria))
        : (width ?? VectorWidths.Widest).Create<long, LineKernel>(new Factory(criteria));

    /// <summary>Times get half the range, because an idle lane may run one operation past the horizon.</summary>
    public static bool FitsIn32Bits(Criteria criteria)
    {
        var shop = criteria.Problem.LineShop;
        var latest = Enumerable.Range(0, shop.JobCount).Max(job => Math.Max(shop.Horizon, shop.Due(job) ?? 0));
        return latest <= int.MaxValue / 2 && criteria.Ceiling <= int.MaxValue;
    }

    /// <summary>Computes every criterion for a sequence.</summary>
    public abstract void Evaluate(int line, ReadOnlySpan<int> jobs, int[] levels, Span<long> values);

    /// <summary>
    /// Computes every criterion for the sequences that have <paramref name="segment"/> inserted into <paramref name="jobs"/>
    /// at each of <paramref name="count"/> positions from <paramref name="first"/> on. Read them with <see cref="Prices"/>.
    /// </summary>
    public abstract void PriceInsertions(
        int line, ReadOnlySpan<int> jobs, ReadOnlySpan<int> segment, int[] levels, int first, int count);

    /// <summary>Sets the target of an excess criterion. It begins at 0.</summary>
    public abstract void SetTarget(int criterion, long target);

    /// <summary>A criterion's value for each position that was last priced, the first at index 0.</summary>
    public Span<long> Prices(int criterion) => prices.AsSpan(criterion * stride, stride);

    private static bool HasLanes(Criterion criterion) => criterion.Function is CompletionObjective function
        ? JobTerms.FormOf(function, criterion.IsMaximum) is not null
        : OperationSums.IndexOf(criterion) != OperationSums.None;

    private sealed class Factory(Criteria criteria) : ILanesFactory<LineKernel>
    {
        public LineKernel Create<T, TLanes>()
            where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
            where TLanes : unmanaged, ILanes<TLanes, T> =>
            ShopTables.Of<T>(criteria.Problem).IsAlwaysAvailable
                ? new AlwaysAvailableKernel<T, TLanes>(criteria)
                : new CalendarEnergyKernel<T, TLanes>(criteria);
    }
}
