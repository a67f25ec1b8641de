using OrleansSched.Model;

namespace OrleansSched.Silo;

/// <summary>The objectives that mean something in a shop, whether or not a run has them.</summary>
internal static class Figures
{
    public static Dictionary<Objective, ObjectiveFunction> Of(ScaledShop shop)
    {
        var machines = shop.Instance.Machines;
        var jobs = shop.Instance.Jobs;
        var hasPower = machines.Any(machine => machine.Power is not null)
            || OperationSpec.All(shop.Instance).Any(operation => operation.Power is not null);
        var functions = new Dictionary<Objective, ObjectiveFunction>();
        foreach (var objective in Enum.GetValues<Objective>().Where(Varies))
        {
            try
            {
                functions[objective] = ObjectiveFunctions.For(objective, shop);
            }
            catch (Exception lack) when (lack is InputException or OverflowException)
            {
                // The instance has no data for it, or none that exact arithmetic can hold.
            }
        }

        return functions;

        bool Varies(Objective objective) => shop.Instance.Objectives.Contains(objective) || objective switch
        {
            Objective.Energy or Objective.EnergyCost => hasPower,
            Objective.TotalSetupTime => shop.Machines.Any(machine => machine.HasSetups),
            Objective.WeightedTardiness or Objective.WeightedTardyJobs => jobs.Any(job => job.Weight != 1),
            _ => true,
        };
    }
}
