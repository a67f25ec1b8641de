namespace OrleansSched.Model;

/// <summary>Where a block lies in time, in ticks.</summary>
/// <param name="Begin">The start of the setup.</param>
/// <param name="Start">The start of processing.</param>
/// <param name="End">The end of processing.</param>
/// <param name="IsPaused">Whether the machine closes in between.</param>
/// <param name="IsBroken">
/// Whether no schedule may have it: it is too long for any working period, and lies as if it took no time to fit, or it starts
/// after its pin.
/// </param>
internal readonly record struct Slot(long Begin, long Start, long End, bool IsPaused = false, bool IsBroken = false)
{
    /// <summary>The operation in this slot after another on its machine. A machine's first has no gap before it.</summary>
    public ScheduledOperation ToOperation(int job, int machine, int level, int previous, long machineFree) =>
        new(job, machine, level, previous == ScaledMachine.NoJob ? Begin : machineFree, Begin, Start, End)
        {
            IsPaused = IsPaused,
        };

    /// <summary>The operation in this slot, without a gap before it.</summary>
    public ScheduledOperation ToOperation(int job, int machine, int level) =>
        ToOperation(job, machine, level, ScaledMachine.NoJob, Begin);
}
