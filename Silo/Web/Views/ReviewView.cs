using OrleansSched.Model;

namespace OrleansSched.Silo;

/// <summary>A schedule's values, how each point of the front compares with it, and where its late jobs' time went.</summary>
internal sealed record ReviewView(double[] Values, IEnumerable<Standing> Standings, IEnumerable<LateJobView> LateJobs)
{
    public static ReviewView Of(ScheduleReview review) => new(
        [.. review.Plan.Objectives.Select(objective => ViewNumbers.Value(review.Plan.Front[0].Objectives[objective]))],
        review.Front.Select(rival => rival.Standing),
        review.LateJobs.Select(job => new LateJobView(
            job.Job,
            (double)job.Tardiness,
            job.Time.ToDictionary(use => Names.Of(use.Key), use => (double)use.Value),
            job.Behind.Select(ahead => ahead.Job))));
}

internal sealed record LateJobView(string Job, double Tardiness, Dictionary<string, double> Time, IEnumerable<string> Behind);
