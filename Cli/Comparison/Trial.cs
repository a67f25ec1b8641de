namespace OrleansSched.Cli;

/// <summary>One run of a comparison, without its schedules.</summary>
internal sealed record Trial(Instance Instance, string Contender, long Seed)
{
    /// <summary>The objectives of each schedule, in the instance's order. Empty if the run found none.</summary>
    public IReadOnlyList<decimal[]> Front { get; init; } = [];

    public double Seconds { get; init; }

    public long Evaluations { get; init; }

    /// <summary>Whether an earlier comparison ran it.</summary>
    public bool IsResumed { get; init; }

    /// <summary>Why it has no schedule.</summary>
    public string? Failure { get; init; }

    /// <summary>The values have the six decimals of a result file, so that equal points stay equal after a resume.</summary>
    public Trial With(Result result) => this with
    {
        Front = [.. result.Front.Select(entry =>
            Instance.Objectives.Select(name => Math.Round(entry.Objectives[name], 6)).ToArray())],
        Seconds = result.Seconds,
        Evaluations = result.Evaluations,
    };

    /// <summary>The least value of an objective, if the instance has it and the run has a schedule.</summary>
    public decimal? Best(Objective objective)
    {
        var k = Instance.Objectives.ToList().IndexOf(objective);
        return k >= 0 ? Front.Min(point => (decimal?)point[k]) : null;
    }
}
