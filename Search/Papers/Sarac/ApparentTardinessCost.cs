using OrleansSched.Search.Core;

namespace OrleansSched.Search.Papers;

/// <summary>ATCS as Saraç and Bilgiçer adapt it, (14)–(24): the line counts as one machine with the sums of its times.</summary>
internal static class ApparentTardinessCost
{
    /// <summary>The formulas for k1 and k2 fall to 0 and below for very loose or very scattered due dates.</summary>
    private const double LeastFactor = 0.01;

    public static int[] Order(LineShop shop, Rng _)
    {
        int[] jobs = [.. Enumerable.Range(0, shop.JobCount)];
        var work = Array.ConvertAll(jobs, job => Math.Max(DispatchRules.Work(shop, job), 0.5));
        var meanWork = work.Average();

        // A job never follows itself; its initial setup takes that place in the table.
        var meanSetup =
            jobs.Average(from => jobs.Average(to => DispatchRules.Setup(shop, from == to ? ScaledMachine.NoJob : from, to)));
        var makespan = jobs.Length * (meanWork + meanSetup);
        double[] dues = [.. jobs.Select(shop.Due).OfType<long>().DefaultIfEmpty()];
        var tightness = 1 - (dues.Average() / makespan);
        var range = (dues.Max() - dues.Min()) / makespan;
        var slackUnit = meanWork * Math.Max(LeastFactor, range <= 0.5 ? 4.5 + range : 6 - (2 * range));
        var setupUnit = meanSetup == 0 ? 1 : meanSetup * Math.Max(LeastFactor, tightness / (2 * Math.Sqrt(meanSetup / meanWork)));

        // The index is a product of exponentials that soon underflow, so this is its negated logarithm.
        var logWork = Array.ConvertAll(work, PortableMath.Log);
        return DispatchRules.Greedy(jobs, shop, (previous, job, time) =>
            logWork[job]
            + (Math.Max(DispatchRules.Due(shop, job) - work[job] - time, 0) / slackUnit)
            + (DispatchRules.Setup(shop, previous, job) / setupUnit));
    }
}
