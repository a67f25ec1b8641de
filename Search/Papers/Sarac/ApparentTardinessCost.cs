using OrleansSched.Search.Core;

namespace OrleansSched.Search.Papers;

/// <summary>ATCS as Saraç and Bilgiçer adapt it, (14)–(24): the line counts as one machine with the sums of its times.</summary>
/// <remarks>
/// After job i, at time t, the next job is the one with the greatest
/// I_j = (1 / p_j) · exp(−max(d_j − p_j − t, 0) / (k1 · mean p)) · exp(−s_ij / (k2 · mean s)).
/// </remarks>
internal static class ApparentTardinessCost
{
    /// <summary>The formulas for k1 and k2 fall to 0 and below for very loose or very scattered due dates.</summary>
    private const double LeastFactor = 0.01;

    /// <summary>Stands for a processing time of 0, whose index would be infinite.</summary>
    private const double LeastWork = 0.5;

    public static int[] Order(LineShop shop, Rng _)
    {
        int[] jobs = [.. Enumerable.Range(0, shop.JobCount)];
        var work = Array.ConvertAll(jobs, job => Math.Max(DispatchRules.Work(shop, job), LeastWork));
        var meanWork = work.Average();

        // A job never follows itself; its initial setup takes that place in the table.
        var meanSetup =
            jobs.Average(from => jobs.Average(to => DispatchRules.Setup(shop, from == to ? ScaledMachine.NoJob : from, to)));
        var makespan = jobs.Length * (meanWork + meanSetup);
        double[] dues = [.. jobs.Select(shop.Due).OfType<long>().DefaultIfEmpty()];
        var tightness = 1 - (dues.Average() / makespan);
        var range = (dues.Max() - dues.Min()) / makespan;

        // The paper's (18) and (19) give k1 from the due dates' range R, and (20) gives k2 = τ / (2 √η).
        var k1 = range <= 0.5 ? 4.5 + range : 6 - (2 * range);
        var k2 = tightness / (2 * Math.Sqrt(meanSetup / meanWork));
        var slackUnit = meanWork * Math.Max(LeastFactor, k1);
        var setupUnit = meanSetup == 0 ? 1 : meanSetup * Math.Max(LeastFactor, k2);

        // The index is a product of exponentials that soon underflow, so this is its negated logarithm.
        var logWork = Array.ConvertAll(work, PortableMath.Log);
        return DispatchRules.Greedy(jobs, shop, (previous, job, time) =>
            logWork[job]
            + (Math.Max(DispatchRules.Due(shop, job) - work[job] - time, 0) / slackUnit)
            + (DispatchRules.Setup(shop, previous, job) / setupUnit));
    }
}
