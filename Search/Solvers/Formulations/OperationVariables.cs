namespace OrleansSched.Search.Solvers;

/// <summary>One operation, on whichever machine it runs. A setup or a length that cannot vary is a constant.</summary>
/// <param name="Name">The numbers of the job and the step, for the names of variables.</param>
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

    public Placement On(int machine) => Array.Find(Placements, place => place.Machine == machine)!;
}

/// <summary>An operation on one machine. Its setup and its duration are 0 unless it runs there.</summary>
/// <param name="Name">The numbers of the job, the step and the machine, for the names of variables.</param>
/// <param name="Machine">The machine.</param>
/// <param name="Candidate">The operation's index in that machine's tables.</param>
/// <param name="IsHere">Whether it runs there.</param>
/// <param name="Levels">Whether it runs there at each speed level.</param>
/// <param name="Setup">The length of its setup.</param>
/// <param name="Duration">The length of its processing.</param>
internal sealed record Placement(
    string Name, int Machine, int Candidate, Linear IsHere, Linear[] Levels, Linear Setup, Linear Duration)
{
    /// <summary>Whether it runs there first. Null on a machine without a circuit.</summary>
    public Linear? IsFirst { get; init; }

    /// <summary>Whether it runs there with a setup longer than 0. Null unless it needs a resource there.</summary>
    public Linear? HasSetup { get; init; }

    /// <summary>Whether it runs there with a block longer than 0. Null unless it needs a resource there.</summary>
    public Linear? HasLength { get; init; }
}
