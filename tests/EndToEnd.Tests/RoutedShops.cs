namespace OrleansSched.Tests;

internal static class RoutedShops
{
    /// <summary>What is said of <see cref="TwoOrders"/> with the deadline 8.</summary>
    public const string Conflict = "\"[AB]\".* by 3";

    /// <summary>Each order is sawn for 4 and turned for 3. So the first is complete at 7, and the second at 11.</summary>
    public static Instance TwoOrders(decimal deadline)
    {
        var order = new Job { Id = "A", Deadline = deadline, Steps = [Step("Saw", 4), Step("Lathe", 3)] };
        return new()
        {
            Shop = ShopKind.Job,
            Objectives = [Objective.Makespan],
            Machines = [new() { Id = "Saw" }, new() { Id = "Lathe" }],
            Jobs = [order, order with { Id = "B" }],
        };
    }

    private static RouteStep Step(string machine, decimal time) =>
        new() { Processing = new Dictionary<string, decimal> { [machine] = time } };
}
