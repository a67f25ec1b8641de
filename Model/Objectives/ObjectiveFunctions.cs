namespace OrleansSched.Model;

/// <summary>The definition of each objective.</summary>
internal static class ObjectiveFunctions
{
    /// <summary>How an objective is computed in a shop.</summary>
    /// <exception cref="InputException">The instance lacks the data that the objective needs.</exception>
    /// <exception cref="OverflowException">Its values could exceed <see cref="ScaledShop.Limit"/>.</exception>
    public static ObjectiveFunction For(Objective objective, ScaledShop shop)
    {
        ObjectiveFunction function = objective switch
        {
            Objective.Makespan => new CompletionObjective(shop, Deviation.Late, _ => 0, isMaximum: true),
            Objective.TotalFlowTime => new CompletionObjective(shop, Deviation.Late, Release),
            Objective.TotalTardiness => AgainstDueDates(Deviation.Late),
            Objective.WeightedTardiness => AgainstDueDates(Deviation.Late, isWeighted: true),
            Objective.MaxTardiness => AgainstDueDates(Deviation.Late, isMaximum: true),
            Objective.TardyJobs => AgainstDueDates(Deviation.IsLate),
            Objective.WeightedTardyJobs => AgainstDueDates(Deviation.IsLate, isWeighted: true),
            Objective.TotalEarliness => AgainstDueDates(Deviation.Early),
            Objective.MaxEarliness => AgainstDueDates(Deviation.Early, isMaximum: true),
            Objective.TotalSetupTime => new SetupTimeObjective(shop),
            Objective.Energy => new EnergyObjective(shop),
            Objective.EnergyCost =>
                shop.Instance.Tariff is null ? throw Lacks("a tariff", "Add \"tariff\"") : new EnergyCostObjective(shop),
            _ => throw new ArgumentOutOfRangeException(nameof(objective)),
        };
        return function.Ceiling <= ScaledShop.Limit ? function : throw new OverflowException();

        // Unlike the shop's, it may lie before time 0: the flow time counts from there.
        long? Release(int job) => Scaling.Units(shop.Instance.Jobs[job].Release, shop.TimeScale);

        CompletionObjective AgainstDueDates(Deviation deviation, bool isMaximum = false, bool isWeighted = false) =>
            shop.Instance.Jobs.Any(job => job.Due is not null)
                ? new CompletionObjective(shop, deviation, shop.Due, isMaximum, isWeighted) { UsesDueDates = true }
                : throw Lacks("due dates", "Give jobs a \"due\"");

        InputException Lacks(string data, string cure) =>
            InputException.At(
                "objectives",
                $"{Names.Of(objective)} needs {data}, and the instance has none. {cure}, or choose another objective.");
    }
}
