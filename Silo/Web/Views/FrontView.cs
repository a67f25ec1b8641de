using OrleansSched.Model;

namespace OrleansSched.Silo;

/// <summary>
/// A result as the explorer takes it, without the schedules. Page/types.d.ts mirrors the views. The seed is text, because
/// JavaScript would round a large one.
/// </summary>
internal sealed record FrontView(
    string Name,
    string Algorithm,
    ResultStatus Status,
    double Seconds,
    long Evaluations,
    string Seed,
    Mode Mode,
    IReadOnlyList<string> Notes,
    IReadOnlyList<ObjectiveView> Objectives,
    IReadOnlyList<double[]> Points,
    int Recommended,
    ShopView Shop);

internal sealed record ObjectiveView(Objective Name, double Weight, double? Bound);

/// <summary>What all the schedules of a front have in common. <c>Fastest</c> is the highest speed of any machine.</summary>
internal sealed record ShopView(
    ShopKind Kind,
    IReadOnlyList<string> Machines,
    IReadOnlyList<string> Families,
    IReadOnlyList<JobView> Jobs,
    IReadOnlyList<double> FrozenUntil,
    double Fastest,
    ClockView? Clock)
{
    public static ShopView Of(ScaledShop shop)
    {
        var instance = shop.Instance;
        return new(
            instance.Shop,
            [.. instance.Machines.Select(machine => machine.Id)],
            instance.Families ?? [],
            [
                .. instance.Jobs.Select((job, j) => new JobView(
                    job.Id,
                    instance.Families?.TakeWhile(family => family != job.Family).Count(),
                    Math.Round((double)job.Release, 6),
                    shop.Due(j) is { } due ? shop.Shown(due) : null,
                    (double)job.Weight,
                    job.Pin is not null)),
            ],
            [.. shop.Machines.Select(machine => shop.Shown(machine.FrozenUntil))],
            (double)shop.Machines.Max(machine => machine.Speeds.Max()),
            ClockView.Of(instance));
    }
}

internal sealed record JobView(string Id, int? Family, double Release, double? Due, double Weight, bool IsPinned);
