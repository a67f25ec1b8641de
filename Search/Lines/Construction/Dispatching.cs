using OrleansSched.Search.Core;

namespace OrleansSched.Search.Lines;

/// <summary>The schedules that a search begins with: <see cref="ListScheduling"/> by a dispatching rule.</summary>
internal static class Dispatching
{
    /// <summary>All the jobs, by the priority that suits the objectives.</summary>
    public static int[] Order(Problem problem) => [.. Shared<PriorityList>.Of(problem, Prioritise).Jobs];

    /// <summary>Moore and Hodgson's order, with a middling setup for each job.</summary>
    public static int[] FewestLate(LineShop shop, int[] byDueDate, Func<int, int> level)
    {
        var machine = shop.Machines[0];
        return MooreHodgson.Order(shop, byDueDate, Length);

        long Length(int job) => ((machine.LeastSetup(job) + machine.GreatestSetup(job)) / 2) + machine.Duration(job, level(job));
    }

    /// <summary>The best schedule known; while there is none, a dispatched one, which may break the rules.</summary>
    public static Schedule BestKnown(SearchContext context) => context.Front.Solutions is [var best, ..]
        ? best.Schedule
        : ListScheduling.Build(context.LineShop, Order(context.Problem));

    /// <summary>Offers the schedule that an order gives, unless it breaks a rule.</summary>
    public static void Offer(SearchContext context, int[] order)
    {
        try
        {
            context.Offer(context.Problem.Evaluate(ListScheduling.Build(context.LineShop, order)));
        }
        catch (ScheduleException)
        {
            // An operation fits between no two breaks, or misses its pin. The search that follows mends that.
        }
    }

    private static PriorityList Prioritise(Problem problem) =>
        new(ListScheduling.ByPriority(problem, [.. Enumerable.Range(0, problem.Shop.JobCount)]));

    private sealed record PriorityList(int[] Jobs);
}
