namespace OrleansSched.Model;

/// <summary>The definition of each objective.</summary>
internal static class Measures
{
    /// <summary>The measure of an objective in a shop.</summary>
    /// <exception cref="InputException">The instance lacks the data that the objective needs.</exception>
    /// <exception cref="OverflowException">Its values could exceed <see cref="ScaledShop.Limit"/>.</exception>
    public static Measure For(Objective objective, ScaledShop shop)
    {
        Measure measure = objective switch
        {
            Objective.Makespan => new JobMeasure(shop, Deviation.Late, _ => 0, isMaximum: true),
            Objective.TotalFlowTime =>
                new JobMeasure(shop, Deviation.Late, job => Scaling.Units(shop.Instance.Jobs[job].Release, shop.TimeScale)),
            Objective.TotalTardiness => AgainstDueDates(Deviation.Late),
            Objective.WeightedTardiness => AgainstDueDates(Deviation.Late, isWeighted: true),
            Objective.MaxTardiness => AgainstDueDates(Deviation.Late, isMaximum: true),
            Objective.TardyJobs => AgainstDueDates(Deviation.IsLate),
            Objective.WeightedTardyJobs => AgainstDueDates(Deviation.IsLate, isWeighted: true),
            Objective.TotalEarliness => AgainstDueDates(Deviation.Early),
            Objective.MaxEarliness => AgainstDueDates(Deviation.Early, isMaximum: true),
            Objective.TotalSetupTime => new SetupMeasure(shop),
            Objective.Energy => new EnergyMeasure(shop),
            Objective.EnergyCost =>
                shop.Instance.Tariff is null ? throw Lacks("a tariff", "Add \"tariff\"") : new EnergyCostMeasure(shop),
            _ => throw new ArgumentOutOfRangeException(nameof(objective)),
        };
        return measure.Ceiling <= ScaledShop.Limit ? measure : throw new OverflowException();

        JobMeasure AgainstDueDates(Deviation deviation, bool isMaximum = false, bool isWeighted = false) =>
            shop.Instance.Jobs.Any(job => job.Due is not null)
                ? new JobMeasure(shop, deviation, shop.Due, isMaximum, isWeighted)
                : throw Lacks("due dates", "Give jobs a \"due\"");

        InputException Lacks(string data, string cure) =>
            InputException.At(
                "objectives",
                $"{Names.Of(objective)} needs {data}, and the instance has none. {cure}, or choose another objective.");
    }
}
