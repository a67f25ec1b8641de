namespace OrleansSched.Search.Papers;

/// <summary>What a method may require of an instance. Each returns why the instance falls short, or null.</summary>
internal static class Preconditions
{
    private const string Cure = "Choose another method, such as auto.";

    public static string? OneMachine(Problem problem) =>
        Unless(problem.Shop.MachineCount == 1, $"it is for one machine, and this shop has {problem.Shop.MachineCount}.");

    public static string? OneOrder(Problem problem) =>
        Unless(problem.LineShop.LineCount == 1, "it makes one job order, and cannot share jobs out among parallel machines.");

    public static string? OneMachineForEachJob(Problem problem) =>
        Unless(problem.LineShop.StageCount == 1, "it gives each job one machine, and in a flow shop every job visits all.");

    public static string? DueDates(Problem problem) =>
        Unless(problem.Instance.Jobs.Any(job => job.Due is not null), "it orders jobs by their due dates, and no job has one.");

    public static string? Setups(Problem problem) =>
        Unless(problem.Shop.Machines.Any(machine => machine.HasSetups), "it orders jobs by their setups, and there are none.");

    public static string? BackToBackJobs(Problem problem) => Unless(
        problem.Shop.HasOnly(ShopFeatures.Speeds),
        "it holds only for jobs that run back to back, without setups, releases, breaks or frozen time.");

    public static string? Speeds(Problem problem) =>
        Unless(problem.Shop.HasSpeedChoice, "it chooses speeds, and the machine has only one.");

    public static string? TardyJobsAndEnergy(Problem problem) =>
        problem.Instance.Objectives.Order().SequenceEqual([Objective.TardyJobs, Objective.Energy])
            ? null
            : "it trades tardy jobs against energy. Give --objectives tardyJobs,energy, or choose another method.";

    public static string? EnergyObjective(Problem problem) => Unless(
        problem.Functions.Any(function => function.CountsEnergy),
        "it slows jobs down to save energy, which is not an objective here.");

    public static string? RankedObjectives(Problem problem) => problem.Goal is { Mode: Mode.Weighted, ObjectiveCount: > 1 }
        ? "it puts the first objective before the others, whatever their weights. Give --mode lexicographic."
        : null;

    private static string? Unless(bool isMet, string reason) => isMet ? null : $"{reason} {Cure}";
}
