namespace OrleansSched.Tests;

/// <summary>Results made without a search, from schedules that a test chooses.</summary>
internal static class ViewModels
{
    public static ResultViewModel Of(Problem problem, params IEnumerable<Schedule> schedules) =>
        new(problem.Instance, new ResultTranslation(problem).ToResult("test", [.. schedules.Select(problem.Evaluate)]));

    public static ResultViewModel OfOrders(Instance instance, params int[][] orders) =>
        Of(new Problem(instance), orders.Select(order => new Schedule([order])));

    /// <summary>Random schedules stand in for a front: a report's size does not depend on their quality.</summary>
    public static ResultViewModel OfRandom(Instance instance, int count)
    {
        var problem = new Problem(instance);
        var random = new Random(1);
        return Of(problem, Enumerable.Range(0, count).Select(_ => RandomInstances.Schedule(problem.LineShop, random)));
    }

    public static void SaveReport(this ResultViewModel viewModel, string path)
    {
        using var file = File.Create(path);
        Report.Write(viewModel, file);
    }
}
