namespace OrleansSched.Model;

/// <summary>What a job can lose time at.</summary>
public enum DelayKind
{
    /// <summary>A machine: all of the job's time there but its own processing and the waits for resources.</summary>
    Machine,

    /// <summary>A resource that it, or a job ahead of it on its machine, waited for.</summary>
    Resource,

    /// <summary>The last to be complete of the jobs that it comes after.</summary>
    Job,

    /// <summary>The lag after one of its steps.</summary>
    Lag,
}

/// <summary>Time that was lost at one place.</summary>
/// <param name="Kind">What the place is.</param>
/// <param name="Id">The id of the machine, the resource or the job. For a lag, that of the step's machine.</param>
/// <param name="Time">How much, in the instance's unit.</param>
public sealed record Delay(DelayKind Kind, string Id, decimal Time)
{
    /// <summary>On a route, the id of the step that was at the machine, or that the lag follows.</summary>
    public string? Step { get; init; }

    /// <summary>The place as a phrase: <c>step 20 on Lathe</c>.</summary>
    internal string Describe() => Kind switch
    {
        DelayKind.Lag => $"lag after step {Step}",
        DelayKind.Machine when Step is not null => $"step {Step} on {Id}",
        _ => $"{Names.Of(Kind)} {Id}",
    };
}
