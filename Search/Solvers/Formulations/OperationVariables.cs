namespace OrleansSched.Search.Solvers;

/// <summary>One job at one stage, on whichever machine it runs.</summary>
/// <param name="Name">The numbers of the job and the stage, for the names of variables.</param>
/// <param name="Job">The job.</param>
/// <param name="Placements">The machines that it may run on.</param>
/// <param name="Begin">The start of its setup.</param>
/// <param name="Setup">The length of its setup.</param>
/// <param name="Length">The length of its block.</param>
/// <param name="End">The end of its block.</param>
/// <param name="MachineFree">The end of the block before it, or 0. Null if nothing depends on that.</param>
internal sealed record OperationVariables(
    string Name, int Job, Placement[] Placements, Linear Begin, Linear Setup, Linear Length, Linear End, Linear? MachineFree)
{
    public Linear Start => Begin + Setup;
}

/// <summary>An operation on one machine. Its setup and its duration are 0 unless it runs there.</summary>
/// <param name="Machine">The machine.</param>
/// <param name="IsHere">Whether it runs there.</param>
/// <param name="IsFirst">Whether it runs there first.</param>
/// <param name="Levels">Whether it runs there at each speed level.</param>
/// <param name="Setup">The length of its setup.</param>
/// <param name="Duration">The length of its processing.</param>
internal sealed record Placement(int Machine, Linear IsHere, Linear IsFirst, Linear[] Levels, Linear Setup, Linear Duration);
