using System.Runtime.CompilerServices;
using MessagePack;

namespace OrleansSched.Grains.Interfaces;

/// <summary>An instance as it travels and is stored: its JSON, with the bulky setup tables beside it in binary.</summary>
/// <param name="Json">The instance without its setup tables.</param>
/// <param name="Setups">Each machine's table, if it has one.</param>
[GenerateSerializer, Immutable, Alias("PackedInstance"), MessagePackObject]
internal sealed record PackedInstance([property: Id(0), Key(0)] byte[] Json, [property: Id(1), Key(1)] PackedTable?[] Setups)
{
    /// <summary>
    /// Within a process a message is passed by reference, and then its instance need not be built a second time.
    /// </summary>
    private static readonly ConditionalWeakTable<PackedInstance, Instance> Originals = [];

    /// <summary>Packs an instance.</summary>
    public static PackedInstance Of(Instance instance)
    {
        var machines = instance.Machines;
        var packed = new PackedInstance(
            InstanceJsonWriter.ToBytes(
                instance with { Machines = [.. machines.Select(m => m with { Setup = StandIn(m.Setup) })] }),
            [.. machines.Select(machine => machine.Setup is { } table ? PackedTable.Of(table) : null)]);
        Originals.Add(packed, Snapshot(instance));
        return packed;
    }

    /// <summary>The instance again.</summary>
    public Instance Unpack()
    {
        if (Originals.TryGetValue(this, out var original))
        {
            return original;
        }

        var instance = InstanceJsonReader.Read(Json);
        return instance with { Machines = [.. instance.Machines.Zip(Setups, (m, table) => m with { Setup = table?.Unpack() })] };
    }

    /// <summary>
    /// Release 0.1 would drop <see cref="PackedTable.Forbidden"/> without a word, from storage and from a message. It refuses a
    /// table that holds a null, as it does every other new rule in the JSON. So one is left in the place of such a table.
    /// </summary>
    private static SetupTable? StandIn(SetupTable? table) =>
        table?.Forbidden is null ? null : SetupTable.CreateWithForbidden(1, (_, _) => null);

    /// <summary>A copy of every list, because the caller may go on to change its own. Tables cannot change.</summary>
    private static Instance Snapshot(Instance instance) => instance with
    {
        Objectives = [.. instance.Objectives],
        Weights = instance.Weights?.ToArray(),
        Families = instance.Families?.ToArray(),
        Tariff = instance.Tariff is { } tariff
            ? tariff with { Prices = [.. tariff.Prices], ClockPrices = [.. tariff.ClockPrices] }
            : null,
        Resources = [.. instance.Resources.Select(resource => resource with
        {
            Unavailable = [.. resource.Unavailable],
            Shifts = resource.Shifts?.ToArray(),
            Holidays = [.. resource.Holidays],
        })],
        Jobs = [.. instance.Jobs.Select(job => job with
        {
            Pin = Snapshot(job.Pin),
            After = [.. job.After],
            Needs = [.. job.Needs],
            Steps = job.Steps?.Select(step =>
                step with { Processing = step.Processing.ToDictionary(), Needs = [.. step.Needs], Pin = Snapshot(step.Pin) })
                    .ToArray(),
        })],
        Machines = [.. instance.Machines.Select(machine => machine with
        {
            InitialSetup = machine.InitialSetup?.ToArray(),
            Speeds = machine.Speeds?.ToArray(),
            Unavailable = [.. machine.Unavailable],
            Shifts = machine.Shifts?.ToArray(),
            Holidays = [.. machine.Holidays],
            Needs = [.. machine.Needs],
        })],
    };

    private static Pin? Snapshot(Pin? pin) =>
        pin is null
            ? null
            : pin with { Starts = pin.Starts?.ToArray(), Speeds = pin.Speeds?.ToArray(), Setups = pin.Setups?.ToArray() };
}

/// <summary>A setup table, with each entry in as few bytes as the largest needs.</summary>
/// <param name="Size">Its rows.</param>
/// <param name="Denominator">What its entries are divided by.</param>
/// <param name="Planes">The lowest byte of every entry, then the next byte of every entry, and so on.</param>
/// <param name="Forbidden">Which changeovers are forbidden, if any are.</param>
[GenerateSerializer, Immutable, Alias("PackedTable"), MessagePackObject]
internal sealed record PackedTable(
    [property: Id(0), Key(0)] int Size,
    [property: Id(1), Key(1)] long Denominator,
    [property: Id(2), Key(2)] byte[][] Planes,
    [property: Id(3), Key(3)] bool[]? Forbidden = null)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static PackedTable Of(SetupTable table)
    {
        var units = table.Units;
        var planes = new List<byte[]>();
        for (var shift = 0; shift < 64 && (shift == 0 || units.ContainsAnyExceptInRange(0, (1L << shift) - 1)); shift += 8)
        {
            var plane = GC.AllocateUninitializedArray<byte>(units.Length);
            for (var i = 0; i < plane.Length; i++)
            {
                plane[i] = (byte)(units[i] >> shift);
            }

            planes.Add(plane);
        }

        return new(table.Size, table.Denominator, [.. planes], table.Forbidden);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal SetupTable Unpack()
    {
        var units = new long[Planes[0].Length];
        foreach (var (index, plane) in Planes.Index())
        {
            for (var i = 0; i < units.Length; i++)
            {
                units[i] = index == 0 ? plane[i] : units[i] | ((long)plane[i] << (8 * index));
            }
        }

        return new SetupTable(Size, units, Denominator, Forbidden);
    }
}
