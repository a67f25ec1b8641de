using System.Numerics;
using System.Runtime.InteropServices;

namespace OrleansSched.Search.Lines;

/// <summary>A flow shop's times at full speed, both by machine for one job and in lanes of consecutive jobs.</summary>
internal sealed class FlowTables<T, TLanes>
    where T : unmanaged, IBinaryInteger<T>
    where TLanes : unmanaged, ILanes<TLanes, T>
{
    private readonly int machines;
    private readonly int rowCount;
    private readonly T[] durations;
    private readonly T[] setups;
    private readonly AlignedBuffer<TLanes> laneDurations;
    private readonly AlignedBuffer<TLanes> setupsIn;
    private readonly AlignedBuffer<TLanes> setupsOut;

    public FlowTables(LineShop shop)
    {
        var jobs = shop.JobCount;
        machines = shop.MachineCount;
        HasSetups = shop.Machines.Any(machine => machine.HasSetups);

        // The last row stands for the start of the line, and the last column for its end.
        rowCount = HasSetups ? shop.RowCount + 1 : 1;
        Rows = [.. Enumerable.Range(0, jobs).Select(job => HasSetups ? shop.SetupRow(job) : 0), rowCount - 1];
        durations = new T[jobs * machines];
        setups = new T[rowCount * rowCount * machines];
        var examples = Enumerable.Range(0, jobs).DistinctBy(job => Rows[job]).ToArray();
        for (var m = 0; m < machines; m++)
        {
            var machine = shop.Machines[m];
            for (var job = 0; job < jobs; job++)
            {
                durations[(job * machines) + m] = T.CreateChecked(machine.Duration(job, machine.FastestLevel));
            }

            foreach (var from in examples.Append(jobs))
            {
                foreach (var to in examples)
                {
                    setups[(((Rows[from] * rowCount) + Rows[to]) * machines) + m] =
                        T.CreateSaturating(machine.Setup(from == jobs ? ScaledMachine.NoJob : from, to));
                }
            }
        }

        var groups = (jobs + TLanes.Count - 1) / TLanes.Count;
        laneDurations = new(groups * machines);
        setupsIn = new(groups * rowCount * machines);
        setupsOut = new(groups * rowCount * machines);
        for (var job = 0; job < jobs; job++)
        {
            var (group, lane) = Math.DivRem(job, TLanes.Count);
            Spread(Durations(job), LaneDurations(group), lane);
            for (var row = 0; row < rowCount; row++)
            {
                Spread(Setups(row, Rows[job]), SetupsIn(group, row), lane);
                Spread(Setups(Rows[job], row), SetupsOut(group, row), lane);
            }
        }
    }

    public bool HasSetups { get; }

    /// <summary>Each job's row, then the row that stands for no job.</summary>
    public int[] Rows { get; }

    public ReadOnlySpan<T> Durations(int job) => durations.AsSpan(job * machines, machines);

    public ReadOnlySpan<T> Setups(int fromRow, int toRow) => setups.AsSpan(((fromRow * rowCount) + toRow) * machines, machines);

    public Span<TLanes> LaneDurations(int group) => laneDurations.Span.Slice(group * machines, machines);

    /// <summary>The setups from a row to each job of a group.</summary>
    public Span<TLanes> SetupsIn(int group, int row) => setupsIn.Span.Slice(((group * rowCount) + row) * machines, machines);

    /// <summary>The setups from each job of a group to a row.</summary>
    public Span<TLanes> SetupsOut(int group, int row) => setupsOut.Span.Slice(((group * rowCount) + row) * machines, machines);

    private static void Spread(ReadOnlySpan<T> byMachine, Span<TLanes> lanes, int lane)
    {
        var cells = MemoryMarshal.Cast<TLanes, T>(lanes);
        for (var m = 0; m < byMachine.Length; m++)
        {
            cells[(m * TLanes.Count) + lane] = byMachine[m];
        }
    }
}
