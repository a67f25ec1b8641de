namespace OrleansSched.Search.Steering;

/// <summary>A quantity that kernels compute for a line.</summary>
/// <param name="Function">The function of the objective that it belongs to; null for the count of broken operations.</param>
/// <param name="IsExcess">
/// It is not the maximum of the terms f_j but Σ max(0, f_j − target). A maximum has plateaus: it stays flat until its last
/// critical job improves. The excess falls with each of them, which gives a search a gradient.
/// </param>
internal sealed record Criterion(ObjectiveFunction? Function, bool IsExcess = false)
{
    public bool IsMaximum => !IsExcess && Function is { IsMaximum: true };

    public long Combine(long a, long b) => IsMaximum ? Math.Max(a, b) : a + b;
}

/// <summary>All that a search prices: the objectives, in the problem's order, then the criteria that only guide it.</summary>
internal sealed class Criteria
{
    public const int None = -1;

    private readonly int[] excesses;

    /// <param name="problem">The problem.</param>
    /// <param name="withExcesses">
    /// Whether to add an excess for each maximum over several jobs that can vary independently.
    /// </param>
    public Criteria(Problem problem, bool withExcesses = false)
    {
        var shop = problem.Shop;
        List<Criterion> all = [.. problem.Functions.Select(function => new Criterion(function))];
        excesses = new int[all.Count];
        foreach (var (k, function) in problem.Functions.Index())
        {
            var isLastCompletion = shop is LineShop { LineCount: 1 } && problem.Instance.Objectives[k] == Objective.Makespan;
            var hasExcess = withExcesses && function.IsMaximum && !isLastCompletion
                && function.Ceiling <= ScaledShop.Limit / shop.JobCount;
            excesses[k] = hasExcess ? Add(new Criterion(function, IsExcess: true)) : None;
        }

        Broken = shop.CanBreak ? Add(new Criterion(null)) : None;
        Problem = problem;
        All = [.. all];
        Ceiling = all.Max(criterion => (criterion.Function?.Ceiling ?? 0) * (criterion.IsExcess ? shop.JobCount : 1));

        int Add(Criterion criterion)
        {
            all.Add(criterion);
            return all.Count - 1;
        }
    }

    public Problem Problem { get; }

    public Criterion[] All { get; }

    public int Count => All.Length;

    public int ObjectiveCount => excesses.Length;

    /// <summary>
    /// The index of the count of operations that fit between no two breaks or miss their pin; <see cref="None"/> if none can.
    /// </summary>
    public int Broken { get; }

    /// <summary>No criterion is ever higher.</summary>
    public long Ceiling { get; }

    /// <summary>The index of an objective's excess, or <see cref="None"/>.</summary>
    public int ExcessOf(int objective) => excesses[objective];

    /// <summary>Whether the values are those of a schedule that keeps the shop's rules.</summary>
    public bool AreFeasible(ReadOnlySpan<long> values) => Broken == None || values[Broken] == 0;
}
