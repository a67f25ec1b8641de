using OrleansSched.Search.Core;

namespace OrleansSched.Search.Lines;

/// <summary>
/// A change to a working schedule, for every shop and scalarisation. It keeps no state from one move to the next.
/// </summary>
internal interface IMove
{
    /// <summary>Begins a move, and returns the schedule's cost after it; infinite if the draw gave no move.</summary>
    double Propose(double temperature, EpochBudget budget);

    /// <summary>Completes the move, which leaves the schedule whole and evaluated.</summary>
    void Accept();

    /// <summary>Puts the schedule back as it was.</summary>
    void Reject();
}

/// <summary>All the moves of one kind of island.</summary>
internal interface IGeneralMoves : IMove
{
    /// <summary>About how many insertion scans one move costs.</summary>
    int Scans { get; }

    /// <summary>The share of its uphill moves that a chain should accept at full heat.</summary>
    double ClimbShare { get; }
}
