using System.Text.Json;

namespace OrleansSched.Model;

/// <summary>Writes the JSON instance format, without loss.</summary>
public static class InstanceJsonWriter
{
    /// <summary>Writes an instance as UTF-8, leaving out the fields that have their default.</summary>
    /// <exception cref="InputException">The instance holds a null where none may be.</exception>
    public static void Write(Instance instance, Stream stream) => JsonLayout.Document(stream, json =>
    {
        InstanceShape.Check(instance);
        json.WriteNumber("version", InstanceJsonReader.Version);
        json.WriteString("name", instance.Name);
        json.WriteString("shop", Names.Of(instance.Shop));
        json.Inline("objectives", instance.Objectives.Select(Names.Of), Texts);
        json.Inline("mode", instance.Mode == Mode.Pareto ? null : Names.Of(instance.Mode), Text);
        json.Inline("weights", instance.Weights, Numbers);
        json.Inline(
            "setupTiming", instance.SetupTiming == SetupTiming.Anticipatory ? null : Names.Of(instance.SetupTiming), Text);
        if (instance.Waiting)
        {
            json.WriteBoolean("waiting", true);
        }

        json.Inline("families", instance.Families, Texts);
        var clock = instance.Clock;
        json.Inline("clock", clock, RealTimeJson.WriteClock);
        json.Inline("tariff", instance.Tariff, (line, tariff) => RealTimeJson.WriteTariff(line, tariff, clock));
        if (instance.Resources.Count > 0)
        {
            json.Field("resources").Lines(instance.Resources, (line, resource) => line.Object(_ =>
            {
                line.WriteString("id", resource.Id);
                Unless(line, "units", resource.Units, 1);
                WriteCalendar(line, resource.AsMachine(), clock);
            }));
        }

        json.Field("machines").List(instance.Machines, machine => json.Object(_ => WriteMachine(json, machine, clock)));
        json.Field("jobs")
            .Lines(instance.Jobs, (line, job) => line.Object(_ => WriteJob(line, job, instance.Machines.Count, clock)));
    });

    internal static byte[] ToBytes(Instance instance)
    {
        using var json = new MemoryStream();
        Write(instance, json);
        return json.ToArray();
    }

    private static void WriteMachine(Utf8JsonWriter json, Machine machine, PlanClock? clock)
    {
        json.WriteString("id", machine.Id);
        json.Inline("speeds", machine.Speeds, Numbers);
        json.Inline("power", machine.Power, (line, power) => line.Object(_ =>
        {
            BySpeed(line.Field("processing"), power.Processing);
            Unless(line, "setup", power.Setup, 0);
            Unless(line, "idle", power.Idle, 0);
        }));
        json.Inline("shutdown", machine.Shutdown, (line, off) => Pair(line, "time", off.Time, "energy", off.Energy));
        json.Inline("breaks", machine.Breaks, (line, breaks) => Pair(line, "after", breaks.After, "length", breaks.Length));
        WriteCalendar(json, machine, clock);
        WriteNeeds(json, machine.Needs);
        Unless(json, "frozenUntil", machine.FrozenUntil, 0, clock);
        json.Inline("initialSetup", machine.InitialSetup, Numbers);
        if (machine.Setup is { } table)
        {
            var indices = Enumerable.Range(0, table.Size);
            json.Field("setup").Lines(indices, (line, from) =>
                line.List(indices, to => line.Time(table.IsForbidden(from, to) ? null : table[from, to], clock: null)));
        }
    }

    private static void WriteCalendar(Utf8JsonWriter json, Machine owner, PlanClock? clock)
    {
        json.Inline(
            "unavailable",
            owner.Unavailable.Count > 0 ? owner.Unavailable : null,
            (line, all) => line.List(all, p => line.List([p.From, p.To], time => line.Time(time, clock))));
        json.Inline("shifts", owner.Shifts, RealTimeJson.WriteShifts);
        json.Inline("holidays", owner.Holidays.Count > 0 ? owner.Holidays : null, RealTimeJson.WriteDays);
    }

    private static void WriteNeeds(Utf8JsonWriter json, IReadOnlyList<ResourceNeed> needs) =>
        json.Inline("needs", needs.Count > 0 ? needs : null, (line, all) => line.List(all, need => line.Object(_ =>
        {
            line.WriteString("resource", need.Resource);
            Unless(line, "units", need.Units, 1);
            line.Inline("during", need.During == HeldDuring.Block ? null : Names.Of(need.During), Text);
        })));

    private static void WriteJob(Utf8JsonWriter json, Job job, int machines, PlanClock? clock)
    {
        json.WriteString("id", job.Id);
        json.Inline("family", job.Family, Text);
        if (job.Steps is null || job.Processing.Values.Any(time => time is not null))
        {
            OneOrEach(json.Field("processing"), job.Processing, time => json.Time(time, clock: null));
        }

        Unless(json, "setup", job.Setup, 0);
        Unless(json, "release", job.Release, 0, clock);
        Unless(json, "due", job.Due, null, clock);
        Unless(json, "deadline", job.Deadline, null, clock);
        json.Inline("after", job.After.Count > 0 ? job.After : null, Texts);
        Unless(json, "weight", job.Weight, 1);
        if (job.CanPause)
        {
            json.WriteBoolean("canPause", true);
        }

        json.Inline("pin", job.Pin, (line, pin) => RealTimeJson.WritePin(line, pin, clock));
        WriteOwnPower(json, job.Power, machines);
        WriteNeeds(json, job.Needs);
        json.Inline("steps", job.Steps, (line, steps) =>
            line.List(steps, step => line.Object(_ => WriteStep(line, step, machines, clock))));
    }

    private static void WriteStep(Utf8JsonWriter json, RouteStep step, int machines, PlanClock? clock)
    {
        json.Inline("id", step.Id, Text);
        json.Field("processing").Object(_ =>
        {
            foreach (var (machine, time) in step.Processing)
            {
                json.WriteNumber(machine, time);
            }
        });
        Unless(json, "lag", step.Lag, 0);
        json.Inline("family", step.Family, Text);
        Unless(json, "setup", step.Setup, null);
        if (step.CanPause is { } canPause)
        {
            json.WriteBoolean("canPause", canPause);
        }

        WriteOwnPower(json, step.Power, machines);
        WriteNeeds(json, step.Needs);
        json.Inline("pin", step.Pin, (line, pin) => RealTimeJson.WritePin(line, pin, clock));
    }

    private static void WriteOwnPower(Utf8JsonWriter json, OneOrEach<OneOrEach<decimal>?>? power, int machines)
    {
        if (power is null)
        {
            return;
        }

        json.Field("power");
        if (machines == 1)
        {
            BySpeed(json, power[0]);
        }
        else if (!power.IsList && power[0] is { IsList: true } shared)
        {
            // A bare list would be read as one number for each machine.
            json.List(Enumerable.Repeat(shared, machines), entry => BySpeed(json, entry));
        }
        else
        {
            OneOrEach(json, power, entry => BySpeed(json, entry));
        }
    }

    private static void BySpeed(Utf8JsonWriter json, OneOrEach<decimal>? power)
    {
        if (power is null)
        {
            json.WriteNullValue();
        }
        else
        {
            OneOrEach(json, power, json.WriteNumberValue);
        }
    }

    private static void OneOrEach<T>(Utf8JsonWriter json, OneOrEach<T> entry, Action<T> write)
    {
        if (entry.IsList)
        {
            json.List(entry.Values, write);
        }
        else
        {
            write(entry[0]);
        }
    }

    private static void Unless(Utf8JsonWriter json, string name, decimal? value, decimal? usual, PlanClock? clock = null)
    {
        if (value != usual)
        {
            json.Field(name).Time(value, clock);
        }
    }

    private static void Pair(Utf8JsonWriter json, string first, decimal a, string second, decimal b) => json.Object(_ =>
    {
        json.WriteNumber(first, a);
        json.WriteNumber(second, b);
    });

    private static void Numbers(Utf8JsonWriter json, IEnumerable<decimal> values) => json.List(values, json.WriteNumberValue);

    private static void Texts(Utf8JsonWriter json, IEnumerable<string> values) => json.List(values, json.WriteStringValue);

    private static void Text(Utf8JsonWriter json, string value) => json.WriteStringValue(value);
}
