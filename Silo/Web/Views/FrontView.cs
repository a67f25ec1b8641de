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
