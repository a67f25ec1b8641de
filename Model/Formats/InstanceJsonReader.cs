using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace OrleansSched.Model;

/// <summary>Reads the JSON instance format. It checks the form; <see cref="Problem"/> checks the sense.</summary>
public static class InstanceJsonReader
{
    /// <summary>The version of the format.</summary>
    internal const int Version = 1;

    private static readonly SearchValues<byte> WholeNumberText = SearchValues.Create("0123456789[], \t\r\n"u8);

    /// <summary>Reads an instance, which gets <paramref name="defaultName"/> if it has no name of its own.</summary>
    /// <exception cref="InputException">The text is not an instance.</exception>
    public static Instance Read(ReadOnlyMemory<byte> utf8, string defaultName = "instance") => JsonPlace.Read(utf8, root =>
    {
        root.CheckVersion(Version);
        root.Only(
            "$schema",
            "version",
            "name",
            "shop",
            "objectives",
            "mode",
            "weights",
            "setupTiming",
            "waiting",
            "families",
            "clock",
            "tariff",
            "machines",
            "jobs");
        var clock = root.Optional("clock") is { } place ? RealTimeJson.ReadClock(place) : null;
        var machines = root["machines"].List(machine => ReadMachine(machine, clock));
        return new Instance
        {
            Name = root.Optional("name")?.Text() ?? defaultName,
            Shop = root["shop"].Choice<ShopKind>(),
            Objectives = root["objectives"].List(name => name.Choice<Objective>()),
            Mode = root.Optional("mode")?.Choice<Mode>() ?? Mode.Pareto,
            Weights = root.Optional("weights")?.Numbers(),
            SetupTiming = root.Optional("setupTiming")?.Choice<SetupTiming>() ?? SetupTiming.Anticipatory,
            Waiting = root.Optional("waiting")?.Flag() ?? false,
            Families = root.Optional("families")?.List(name => name.Text()) is { Length: > 0 } families ? families : null,
            Clock = clock,
            Tariff = root.Optional("tariff") is { } tariff ? RealTimeJson.ReadTariff(tariff, clock) : null,
            Machines = machines,
            Jobs = root["jobs"].List(job => ReadJob(job, machines.Length, clock)),
        };
    });

    private static Machine ReadMachine(JsonPlace machine, PlanClock? clock)
    {
        machine.Only(
            "id", "setup", "initialSetup", "speeds", "power", "shutdown", "breaks", "unavailable", "shifts", "holidays",
            "frozenUntil");
        return new Machine
        {
            Id = machine["id"].Text(),
            Setup = machine.Optional("setup") is { } setup ? ReadTable(setup) : null,
            InitialSetup = machine.Optional("initialSetup")?.Numbers(),
            Speeds = machine.Optional("speeds")?.Numbers(),
            Power = machine.Optional("power") is { } power ? ReadPower(power.Only("processing", "setup", "idle")) : null,
            Shutdown = machine.Optional("shutdown")?.Only("time", "energy") is { } off
                ? new(off["time"].Number(), off["energy"].Number())
                : null,
            Breaks = machine.Optional("breaks")?.Only("after", "length") is { } breaks
                ? new(breaks["after"].Number(), breaks["length"].Number())
                : null,
            Unavailable = machine.Optional("unavailable")?.List(period => RealTimeJson.ReadPeriod(period, clock)) ?? [],
            Shifts = machine.Optional("shifts") is { } shifts ? RealTimeJson.ReadShifts(shifts) : null,
            Holidays = machine.Optional("holidays")?.List(RealTimeJson.ReadDay) ?? [],
            FrozenUntil = machine.Optional("frozenUntil")?.Time(clock) ?? 0,
        };
    }

    private static MachinePower ReadPower(JsonPlace power) => new()
    {
        Processing = power.Optional("processing")?.OneOrEach(value => value.Number()) ?? 0m,
        Setup = power.Optional("setup")?.Number() ?? 0,
        Idle = power.Optional("idle")?.Number() ?? 0,
    };

    private static SetupTable ReadTable(JsonPlace table)
    {
        var rows = table.List(row => row);
        foreach (var row in rows.Where(row => !row.IsList || row.Element.GetArrayLength() != rows.Length))
        {
            throw row.Fault(
                $"the row has {row.Numbers().Length} entries, and the table has {rows.Length} rows. Give it a row and a column for each job, or each family.");
        }

        if (WholeNumbers(JsonMarshal.GetRawUtf8Value(table.Element), rows.Length) is { } units)
        {
            return new SetupTable(rows.Length, units);
        }

        try
        {
            // A table can hold millions of entries, so a path is built only for a faulty one.
            JsonElement.ArrayEnumerator cells = default;
            return SetupTable.Create(rows.Length, (from, to) =>
            {
                cells = to == 0 ? rows[from].Element.EnumerateArray() : cells;
                cells.MoveNext();
                var cell = cells.Current;
                return cell.ValueKind != JsonValueKind.Number ? rows[from].Numbers()[to]
                    : cell.TryGetInt64(out var whole) ? whole
                    : cell.TryGetDecimal(out var time) ? time : rows[from].Numbers()[to];
            });
        }
        catch (OverflowException)
        {
            throw table.Fault($"the times are too large, or have too many decimals, for exact arithmetic. Round them.");
        }
    }

    /// <summary>
    /// The entries of a well-formed square table, if it holds nothing but short whole numbers: the usual and bulky case.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long[]? WholeNumbers(ReadOnlySpan<byte> json, int size)
    {
        if (json.ContainsAnyExcept(WholeNumberText) || json.Count((byte)'[') != size + 1)
        {
            return null;
        }

        var units = GC.AllocateUninitializedArray<long>(size * size);
        var count = 0;
        var digits = 0;
        var value = 0L;
        foreach (var letter in json)
        {
            if (char.IsAsciiDigit((char)letter))
            {
                digits = digits + 1;
                value = (10 * value) + letter - '0';
            }
            else if (digits > 18)
            {
                return null;
            }
            else if (digits > 0)
            {
                units[count++] = value;
                digits = 0;
                value = 0;
            }
        }

        return units;
    }

    private static Job ReadJob(JsonPlace job, int machines, PlanClock? clock)
    {
        job.Only("id", "family", "processing", "release", "due", "weight", "power", "canPause", "pin");
        return new Job
        {
            Id = job["id"].Text(),
            Family = job.Optional("family")?.Text(),
            Processing = job["processing"].OneOrEach(time => time.IsNull ? (decimal?)null : time.Number()),
            Release = job.Optional("release")?.Time(clock) ?? 0,
            Due = job.Optional("due")?.Time(clock, isEnd: true),
            Weight = job.Optional("weight")?.Number() ?? 1,
            CanPause = job.Optional("canPause")?.Flag() ?? false,
            Pin = job.Optional("pin") is { } pin ? RealTimeJson.ReadPin(pin, clock) : null,

            // With one machine the outer list is over its speeds; with several it is over the machines.
            Power = job.Optional("power") is not { } power ? null
                : machines == 1 ? new(value: BySpeed(power))
                : power.OneOrEach(BySpeed),
        };

        static OneOrEach<decimal>? BySpeed(JsonPlace entry) => entry.IsNull ? null : entry.OneOrEach(value => value.Number());
    }
}
