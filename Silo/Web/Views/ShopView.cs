using OrleansSched.Model;

namespace OrleansSched.Silo;

/// <summary>What all the schedules of a front have in common. <c>Fastest</c> is the highest speed of any machine.</summary>
internal sealed record ShopView(
    ShopKind Kind,
    IReadOnlyList<string> Machines,
    IReadOnlyList<ResourceView> Resources,
    IReadOnlyList<string> Families,
    IReadOnlyList<JobView> Jobs,
    IReadOnlyList<double> FrozenUntil,
    double Fastest,
    ClockView? Clock)
{
    public static ShopView Of(ScaledShop shop)
    {
        var instance = shop.Instance;
        var families = (instance.Families ?? []).Index().ToDictionary(family => family.Item, family => family.Index);
        return new(
            instance.Shop,
            [.. instance.Machines.Select(machine => machine.Id)],
            [.. instance.Resources.Select(resource => new ResourceView(resource.Id, resource.Units))],
            instance.Families ?? [],
            [.. instance.Jobs.Select(Job)],
            [.. shop.Machines.Select(machine => shop.Shown(machine.FrozenUntil))],
            (double)shop.Machines.Max(machine => machine.Speeds.Max()),
            ClockView.Of(instance));

        JobView Job(Job job, int j)
        {
            var first = shop.Operations.First(j);
            StepView[]? steps = job.Steps?.Select((_, step) => Step(first + step)).ToArray();
            return new(
                job.Id,
                Family(job.Family) ?? steps?[0].Family,
                ViewNumbers.Time(job.Release),
                shop.Due(j) is { } due ? shop.Shown(due) : null,
                shop.Deadline(j) is { } deadline ? shop.Shown(deadline) : null,
                (double)job.Weight,
                job.Pin is not null || steps?.Any(step => step.IsPinned) == true,
                Array.ConvertAll(shop.Operations.Predecessors(first).ToArray(), shop.Operations.JobOf),
                steps);
        }

        StepView Step(int operation)
        {
            var spec = shop.Operations.Spec(operation);
            return new(spec.StepId!, Family(spec.Family), shop.Shown(shop.Lag(operation)), spec.Pin is not null);
        }

        int? Family(string? name) => name is not null && families.TryGetValue(name, out var index) ? index : null;
    }
}

internal sealed record ResourceView(string Id, int Units);

/// <summary>A job. <c>After</c> has the indices of those that it comes after, and only a route has <c>Steps</c>.</summary>
internal sealed record JobView(
    string Id,
    int? Family,
    double Release,
    double? Due,
    double? Deadline,
    double Weight,
    bool IsPinned,
    int[] After,
    StepView[]? Steps);

internal sealed record StepView(string Id, int? Family, double Lag, bool IsPinned);
