using System.Numerics;
using System.Runtime.CompilerServices;

namespace OrleansSched.Search.Lines;

/// <summary>One machine in flat arrays of one integer type. Entries that no schedule can use may be cut short.</summary>
internal sealed class MachineTables<T>
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
{
    private readonly T[] setups;
    private readonly int size;
    private readonly int rowStride;
    private T[]? transposed;

    public MachineTables(Problem problem, int index, bool withEnergy)
    {
        var shop = problem.LineShop;
        var machine = shop.Machines[index];
        var levels = machine.LevelCount;
        Levels = levels;
        Durations = ByJobAndLevel(machine.Duration);
        size = shop.RowCount;
        InitialSetups = new T[size];
        for (var job = 0; job < shop.JobCount; job++)
        {
            InitialSetups[shop.SetupRow(job)] = T.CreateSaturating(machine.Setup(ScaledMachine.NoJob, job));
        }

        // A machine without a table has one row of zeros for all.
        setups = machine.Table is { } table ? Scaled(table, shop.TimeScale) : new T[size];
        rowStride = machine.Table is null ? 0 : size;
        Window = T.CreateSaturating(machine.Calendar.Window);
        var closed = machine.Calendar.Closed(0, shop.Horizon).ToList();
        IsEverClosed = !machine.Calendar.IsAlwaysOpen;
        ClosedFrom = [.. closed.Select(period => T.CreateChecked(period.From)), T.MaxValue];
        ClosedTo = [.. closed.Select(period => T.CreateChecked(Math.Min(period.To, shop.Horizon))), T.MaxValue];
        if (machine.HasPauses)
        {
            Pauses = new(problem, index, withEnergy);
            CanPause = [.. Enumerable.Range(0, Durations.Length).Select(operation => machine.CanPause(operation / levels))];
        }

        HasHolds = machine.HasHolds;
        if (HasHolds)
        {
            NotBefore = ByJobAndLevel((job, _) => machine.NotBefore(job));
            PinnedStarts = ByJobAndLevel((job, _) => machine.PinnedStart(job));
        }

        if (withEnergy)
        {
            var energy = shop.Energy.Machines[index];
            Powers = ByJobAndLevel(energy.Processing);
            SetupPower = T.CreateSaturating(energy.Setup);
            IdlePower = T.CreateSaturating(energy.Idle);
            ShutdownEnergy = T.CreateSaturating(energy.ShutdownEnergy);
            LongestIdle = T.CreateSaturating(energy.ShortestShutdown - 1);
        }

        T[] ByJobAndLevel(Func<int, int, long> value) =>
            [.. Enumerable.Range(0, shop.JobCount * levels).Select(i => T.CreateSaturating(value(i / levels, i % levels)))];
    }

    public int Levels { get; }

    /// <summary>Indexed <c>job · Levels + level</c>.</summary>
    public T[] Durations { get; }

    /// <summary>Indexed like the durations; empty unless energy counts.</summary>
    public T[] Powers { get; } = [];

    /// <summary>Indexed by setup row.</summary>
    public T[] InitialSetups { get; }

    public bool IsEverClosed { get; }

    /// <summary>The longest operation, with its setup, that fits between two breaks.</summary>
    public T Window { get; }

    /// <summary>The closed periods up to the horizon, merged and in order, then a sentinel.</summary>
    public T[] ClosedFrom { get; }

    public T[] ClosedTo { get; }

    /// <summary>Null if no job pauses here.</summary>
    public PauseTable<T>? Pauses { get; }

    /// <summary>Indexed like the durations; empty without pauses.</summary>
    public bool[] CanPause { get; } = [];

    public bool HasHolds { get; }

    /// <summary>Indexed like the durations; empty without holds.</summary>
    public T[] NotBefore { get; } = [];

    /// <summary>The same; negative for a free start.</summary>
    public T[] PinnedStarts { get; } = [];

    public T SetupPower { get; }

    public T IdlePower { get; }

    public T ShutdownEnergy { get; }

    /// <summary>In a longer gap the machine is switched off.</summary>
    public T LongestIdle { get; }

    /// <summary>The setup table, row by row; empty for a machine that has none.</summary>
    public ReadOnlySpan<T> Table => rowStride == 0 ? [] : setups;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Setup(int fromRow, int toRow) => setups[(fromRow * rowStride) + toRow];

    /// <summary>The setups after a row's jobs, indexed by the row of the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<T> SetupsAfter(int row) => setups.AsSpan(row * rowStride, size);

    /// <summary>
    /// The setups before a row's jobs, indexed by the row of the previous. Reading a column instead would miss the cache at every
    /// entry.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<T> SetupsBefore(int row) => (transposed ?? Transpose()).AsSpan(row * rowStride, size);

    private static T[] Scaled(SetupTable table, long timeScale)
    {
        var units = table.Units;
        var scaled = GC.AllocateUninitializedArray<T>(units.Length);
        var factor = timeScale / table.Denominator;
        for (var i = 0; i < scaled.Length; i++)
        {
            scaled[i] = T.CreateSaturating(units[i] * factor);
        }

        return scaled;
    }

    private T[] Transpose()
    {
        // A band of so many rows stays in the cache while its columns are read.
        const int Tile = 32;
        lock (setups)
        {
            if (transposed is not null || rowStride == 0)
            {
                transposed ??= setups;
                return transposed;
            }

            var flipped = GC.AllocateUninitializedArray<T>(setups.Length);
            for (var band = 0; band < size; band += Tile)
            {
                for (var to = 0; to < size; to++)
                {
                    for (var from = band; from < Math.Min(size, band + Tile); from++)
                    {
                        flipped[(to * size) + from] = setups[(from * size) + to];
                    }
                }
            }

            Volatile.Write(ref transposed, flipped);
            return flipped;
        }
    }
}
