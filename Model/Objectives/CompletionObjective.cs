namespace OrleansSched.Model;

/// <summary>How a job's completion is compared with its reference time.</summary>
internal enum Deviation
{
    /// <summary>The time by which it is later.</summary>
    Late,

    /// <summary>1 if it is later, else 0.</summary>
    IsLate,

    /// <summary>The time by which it is earlier.</summary>
    Early,
}

/// <summary>
/// The sum or the greatest, over the jobs, of a weight times the deviation of the completion from a reference time.
/// Nine objectives have this form: the makespan, for one, is the greatest lateness against a reference of 0.
/// </summary>
internal sealed class CompletionObjective : ObjectiveFunction
{
    private readonly long[] references;
    private readonly long[] weights;

    internal CompletionObjective(
        ScaledShop shop, Deviation deviation, Func<int, long?> reference, bool isMaximum = false, bool isWeighted = false)
    {
        var jobs = shop.Instance.Jobs;
        var weightScale = isWeighted ? Scaling.Common(jobs.Select(job => job.Weight)) : 1;
        references = [.. jobs.Select((_, j) => reference(j) ?? 0)];
        weights =
            [.. jobs.Select((job, j) => reference(j) is null ? 0 : isWeighted ? Scaling.Units(job.Weight, weightScale) : 1)];
        Deviation = deviation;
        IsMaximum = isMaximum;
        Scale = checked(weightScale * (deviation == Deviation.IsLate ? 1 : shop.TimeScale));
        Ceiling = jobs.Select((_, j) => Term(j, deviation == Deviation.Early ? 0 : shop.Horizon)).Aggregate(Combine);
    }

    /// <summary>How a completion is compared with its reference.</summary>
    public Deviation Deviation { get; }

    /// <summary>Each job's reference time.</summary>
    public ReadOnlySpan<long> References => references;

    /// <summary>Each job's weight; 0 for a job that does not count.</summary>
    public ReadOnlySpan<long> Weights => weights;

    /// <inheritdoc/>
    public override long Scale { get; }

    /// <inheritdoc/>
    public override long Ceiling { get; }

    /// <inheritdoc/>
    public override bool IsMaximum { get; }

    /// <inheritdoc/>
    public override bool IsRegular => Deviation != Deviation.Early;

    /// <summary>What a job adds when it ends at <paramref name="completion"/>.</summary>
    public long Term(int job, long completion) => checked(weights[job] * Deviation switch
    {
        Deviation.Late => Math.Max(0, completion - references[job]),
        Deviation.IsLate => completion > references[job] ? 1 : 0,
        _ => Math.Max(0, references[job] - completion),
    });

    /// <inheritdoc/>
    public override long Of(Timeline timeline)
    {
        long value = 0;
        for (var job = 0; job < weights.Length; job++)
        {
            value = Combine(value, Term(job, timeline.Completion(job)));
        }

        return value;
    }
}
