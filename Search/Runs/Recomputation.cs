namespace OrleansSched.Search.Runs;

internal static class Recomputation
{
    /// <summary>Whether the plain evaluator accepts a schedule and gives it the values that a search claims.</summary>
    public static bool Confirms(Problem problem, Solution claimed)
    {
        try
        {
            return problem.Evaluate(claimed.Schedule).Values.AsSpan().SequenceEqual(claimed.Values);
        }
        catch (ScheduleException)
        {
            return false;
        }
    }
}
