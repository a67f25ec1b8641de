using OrleansSched.Search.Core;

namespace OrleansSched.Search.Graph;

/// <summary>
/// A schedule as end times, in a shop whose mirror image has the same makespan. Time runs forwards, or backwards from the end
/// with every route in reverse. A pass turns it round: operations are scheduled in the order of their mirrored starts, each as
/// early as it can. That is justification, or forward-backward improvement (Valls, Ballestín and Quintanilla).
/// </summary>
internal abstract class JustifiedSchedule(int operations)
{
    public int Makespan { get; protected set; }

    /// <summary>After a pass, the mean time at which the machines or units that end the schedule do so.</summary>
    public double MeanEnd { get; protected set; }

    protected bool IsBackward { get; set; }

    protected int[] Ends { get; } = new int[operations];

    /// <summary>The order of the last pass, from which the next one's is sorted.</summary>
    protected int[] Order { get; } = new int[operations];

    /// <summary>An operation's end. Changing it changes the operation's priority in the next pass.</summary>
    public abstract ref int End(int job, int step);

    public abstract void Load(Timeline timeline);

    /// <summary>Turns the schedule round.</summary>
    /// <param name="eagerness">From 0 to 1: how far a ready operation may overtake one that would leave capacity idle.</param>
    public abstract void Turn(double eagerness);

    public abstract Schedule ToSchedule();

    public virtual void CopyFrom(JustifiedSchedule other)
    {
        other.Order.CopyTo(Order, 0);
        other.Ends.CopyTo(Ends, 0);
        IsBackward = other.IsBackward;
        Makespan = other.Makespan;
    }

    public virtual void Persist(StateSerializer serializer)
    {
        serializer.Fixed(Order.AsSpan());
        serializer.Fixed(Ends.AsSpan());
        IsBackward = serializer.Pass(IsBackward ? 1 : 0) == 1;
        Makespan = (int)serializer.Pass(Makespan);
    }
}
