using System.Diagnostics.Metrics;

namespace OrleansSched.Grains;

/// <summary>What a silo counts of its work.</summary>
internal sealed class Metrics : IDisposable
{
    public const string MeterName = "OrleansSched";

    private readonly Meter meter = new(MeterName);
    private readonly Counter<long> evaluations;
    private readonly Counter<long> epochs;
    private readonly Counter<double> searchTime;
    private readonly Counter<long> migrants;
    private readonly Counter<long> checkpoints;
    private readonly Counter<long> storedBytes;
    private readonly Counter<long> endedRuns;

    public Metrics()
    {
        evaluations = meter.CreateCounter<long>("osched.evaluations", null, "Candidate schedules priced.");
        epochs = meter.CreateCounter<long>("osched.epochs", null, "Epochs run.");
        searchTime = meter.CreateCounter<double>("osched.search", "s", "Time on the compute threads.");
        migrants = meter.CreateCounter<long>("osched.migrants", null, "Schedules sent to other islands.");
        checkpoints = meter.CreateCounter<long>("osched.checkpoints", null, "Checkpoints of searches stored.");
        storedBytes = meter.CreateCounter<long>("osched.stored", "By", "State written, after compression.");
        endedRuns = meter.CreateCounter<long>("osched.runs.ended", null, "Runs ended, by outcome.");
        meter.CreateObservableGauge("osched.runs.running", () => Runs.Running, null, "Runs that hold a place.");
        meter.CreateObservableGauge("osched.runs.queued", () => Runs.Queued, null, "Runs in the queue.");
    }

    /// <summary>The cluster's runs on the silo that holds the registry, and 0 on the others.</summary>
    public (int Running, int Queued) Runs { get; set; }

    public void CountEpoch(SearchReport before, SearchReport after)
    {
        epochs.Add(1);
        evaluations.Add(after.Evaluations - before.Evaluations);
        searchTime.Add((after.SearchTime - before.SearchTime).TotalSeconds);
        migrants.Add(after.Sent - before.Sent);
    }

    public void CountCheckpoint() => checkpoints.Add(1);

    public void CountStored(long bytes) => storedBytes.Add(bytes);

    public void CountEnd(ResultStatus? outcome) =>
        endedRuns.Add(1, new KeyValuePair<string, object?>("outcome", outcome is { } status ? Names.Of(status) : "failed"));

    public void Dispose() => meter.Dispose();
}
