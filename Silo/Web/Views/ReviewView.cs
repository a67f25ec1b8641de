using OrleansSched.Model;

namespace OrleansSched.Silo;

/// <summary>A schedule's values, how each point of the front compares with it, and where its late jobs' time went.</summary>
internal sealed record ReviewView(
    double[] Values, IEnumerable<Standing> Standings, IEnumerable<LateJobView> LateJobs, DelayView? Bottleneck)
{
    /// <summary>As many as fit into a cell of the page's table.</summary>
    private const int MostDelays = 3;

    public static ReviewView Of(ScheduleReview review)
    {
        var delays = review.NamesDelays ? MostDelays : 0;
        return new(
            [.. review.Plan.Objectives.Select(objective => ViewNumbers.Value(review.Plan.Front[0].Objectives[objective]))],
            review.Front.Select(rival => rival.Standing),
            review.LateJobs.Select(job => new LateJobView(
                job.Job,
                (double)job.Tardiness,
                job.Time.ToDictionary(use => Names.Of(use.Key), use => (double)use.Value),
                job.Behind.Select(ahead => ahead.Job),
                job.Delays.Take(delays).Select(DelayView.Of))),
            review.Bottleneck is { } bottleneck ? DelayView.Of(bottleneck) : null);
    }
}

internal sealed record LateJobView(
    string Job, double Tardiness, Dictionary<string, double> Time, IEnumerable<string> Behind, IEnumerable<DelayView> Delays);

internal sealed record DelayView(string Place, double Time)
{
    public static DelayView Of(Delay delay) => new(delay.Describe(), (double)delay.Time);
}
