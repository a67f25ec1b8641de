namespace OrleansSched.Search.Graph;

/// <summary>
/// What each action counts for in <see cref="IncrementalSchedule.Work"/>, where timing one operation in the simplest shop is 1.
/// The budget is counted, not timed, so that a run repeats. These rough ratios keep the count about in proportion to the time: a
/// wrong one makes epochs uneven and shifts time between the moves, but changes no schedule's value.
/// </summary>
internal static class WorkEstimates
{
    /// <summary>Added to the timing of an operation by a tariff, by calendars, and by a wall clock.</summary>
    public const double Tariff = 0.5, Calendars = 0.3, WallClock = 1.2;

    /// <summary>Drawing a move and settling it, however few operations it touches.</summary>
    public const double Move = 9;

    /// <summary>Looking at an operation without timing it.</summary>
    public const double Visit = 0.1;

    /// <summary>One job's term, in finding a maximum again.</summary>
    public const double Term = 0.08;

    /// <summary>One operation of a backward pass.</summary>
    public const double BackwardStep = 0.5;

    /// <summary>In <see cref="Retiming"/>: listing a start time, and trying one, the latter relative to a timing.</summary>
    public const double Anchor = 0.4, Candidate = 0.8;

    /// <summary>Asking whether the front covers a point, and the points that one unit scans beyond two objectives.</summary>
    public const double CoverTest = 0.5, PointsScanned = 40;

    /// <summary>A new point: once, for each operation copied, and the points of the front that one unit maintains.</summary>
    public const double NewPoint = 10, OperationCopied = 0.3, PointsMaintained = 12;
}
