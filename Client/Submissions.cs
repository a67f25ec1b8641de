namespace OrleansSched.Client;

internal static class Submissions
{
    /// <summary>
    /// Checks a spreadsheet's instance before it is sent. A node sees only JSON, and would name a fault by its place there.
    /// </summary>
    public static void Check(Instance instance)
    {
        ArgumentNullException.ThrowIfNull(instance);
        _ = instance.IsFromSheets ? new Problem(instance) : null;
    }
}
