// Start a node with `osched serve`, and then: dotnet run -c Release --project examples/Sdk [URL]
using OrleansSched.Client;
using OrleansSched.Grains.Interfaces;
using OrleansSched.Model;

// A made-up paint line. Going from a dark colour to a light one takes a long wash.
decimal[,] wash = { { 0, 2, 2 }, { 6, 0, 2 }, { 12, 8, 0 } };
var shop = new Instance
{
    Name = "paint line",
    Shop = ShopKind.Single,
    Objectives = [Objective.TotalTardiness, Objective.TotalSetupTime],
    Families = ["white", "red", "black"],
    Machines = [new Machine { Id = "booth", Setup = SetupTable.Create(3, (from, to) => wash[from, to]) }],
    Jobs =
    [
        new Job { Id = "gate", Family = "black", Processing = 5m, Due = 6 },
        new Job { Id = "door", Family = "white", Processing = 4m, Due = 22 },
        new Job { Id = "bench", Family = "red", Processing = 6m, Due = 20 },
        new Job { Id = "shelf", Family = "white", Processing = 3m, Due = 40 },
        new Job { Id = "rail", Family = "black", Processing = 7m, Due = 14 },
    ],
};

using var scheduler = new HttpScheduler(
    new Uri(args.FirstOrDefault() ?? "http://127.0.0.1:5480"), Environment.GetEnvironmentVariable("OSCHED_TOKEN"));

// With the key, running this program again attaches to the same run.
var id = await scheduler.SubmitAsync(shop, new SolveOptions { Time = TimeSpan.FromSeconds(5), IdempotencyKey = "paint line" });
await foreach (var status in scheduler.WatchAsync(id))
{
    Console.WriteLine($"{status.Phase}: {status.FrontSize} schedules");
}

var result = await scheduler.AttachAsync(id);
Console.WriteLine($"The front is {result.Status}:");
foreach (var entry in result.Front)
{
    var (late, washing) = (entry.Objectives[Objective.TotalTardiness], entry.Objectives[Objective.TotalSetupTime]);
    Console.WriteLine($"  {late} late, {washing} washing: {string.Join(", ", entry.Sequences[0])}");
}
