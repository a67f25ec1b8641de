using System.Text.Json;

namespace OrleansSched.Model;

/// <summary>The JSON result format.</summary>
public static class ResultJson
{
    /// <summary>The version of the format.</summary>
    internal const int Version = 1;

    /// <summary>
    /// Reads a result. Fields that it does not know are passed over, because later releases add some; but not within the clock
    /// and the pins, where they would change the meaning.
    /// </summary>
    /// <exception cref="InputException">The text is not a result.</exception>
    public static Result Read(ReadOnlyMemory<byte> utf8) => JsonPlace.Read(utf8, root =>
    {
        root.CheckVersion(Version);
        var clock = root.Optional("clock") is { } place ? RealTimeJson.ReadClock(place) : null;
        return new Result
        {
            Front = root["front"].List(ReadEntry),
            Instance = root.Optional("instance")?.Text() ?? "",
            Algorithm = root.Optional("algorithm")?.Text() ?? "",
            Seed = root.Optional("seed")?.Whole() ?? 0,
            Status = root.Optional("status")?.Choice<ResultStatus>() ?? ResultStatus.Feasible,
            Seconds = (double)(root.Optional("seconds")?.Number() ?? 0),
            Evaluations = root.Optional("evaluations")?.Whole() ?? 0,
            Objectives = root["objectives"].List(name => name.Choice<Objective>()),
            Mode = root.Optional("mode")?.Choice<Mode>(),
            Weights = root.Optional("weights")?.Numbers(),
            Clock = clock,
            Pins = ById(root.Optional("pins"), pin => RealTimeJson.ReadPin(pin, clock)),
            StepPins = ById<IReadOnlyDictionary<string, Pin>>(
                root.Optional("stepPins"), steps => ById(steps, pin => RealTimeJson.ReadPin(pin, clock))),
            FrozenUntil = ById(root.Optional("frozenUntil"), time => time.Time(clock)),
            Notes = root.Optional("notes")?.List(note => note.Text()) ?? [],
            Bounds = root.Optional("bounds") is { } bounds ? ReadValues(bounds) : null,
            Recommended = int.CreateSaturating(root["recommended"].Whole()),
            Schedule = root["schedule"].List(ReadOperation),
        };
    });

    /// <summary>Reads a result file, in any Unicode encoding.</summary>
    /// <exception cref="InputException">The file cannot be read, or is not a result; the message names it.</exception>
    public static Result Load(string path) => InputFile.Read(path, Read);

    /// <summary>Writes a result as UTF-8.</summary>
    public static void Write(Result result, Stream stream) => JsonLayout.Document(stream, json =>
    {
        json.WriteNumber("version", Version);
        json.WriteString("instance", result.Instance);
        json.WriteString("algorithm", result.Algorithm);
        json.WriteNumber("seed", result.Seed);
        json.WriteString("status", Names.Of(result.Status));
        json.WriteNumber("seconds", Math.Round(result.Seconds, 6));
        json.WriteNumber("evaluations", result.Evaluations);
        json.Inline("objectives", result.Objectives, (line, all) => line.List(all.Select(Names.Of), line.WriteStringValue));
        json.Inline("mode", result.Mode is { } mode ? Names.Of(mode) : null, (line, name) => line.WriteStringValue(name));
        json.Inline("weights", result.Weights, (line, all) => line.List(all, line.WriteNumberValue));
        json.Inline("clock", result.Clock, RealTimeJson.WriteClock);
        WriteById(json, "pins", result.Pins, (line, pin) => RealTimeJson.WritePin(line, pin, result.Clock));
        WriteById(json, "stepPins", result.StepPins, (line, steps) =>
            WriteAll(line, steps, (_, pin) => RealTimeJson.WritePin(line, pin, result.Clock)));
        WriteById(json, "frozenUntil", result.FrozenUntil, (line, time) => line.Time(time, result.Clock));
        json.Inline("notes", result.Notes.Count > 0 ? result.Notes : null, (line, all) => line.List(all, line.WriteStringValue));
        json.Inline("bounds", result.Bounds, WriteValues);
        json.Field("front").Lines(result.Front, WriteEntry);
        json.WriteNumber("recommended", result.Recommended);
        json.Field("schedule").Lines(result.Schedule, WriteOperation);
    });

    private static FrontEntry ReadEntry(JsonPlace entry) => new()
    {
        Objectives = ReadValues(entry["objectives"]),
        Sequences = entry["sequences"].List(line => line.List(id => id.Text())),
        Steps = entry.Optional("steps")?.List(row => row.List(step => int.CreateSaturating(step.Whole()))),
        Speeds = entry.Optional("speeds")?.List(row => row.Numbers()),
        Starts = entry.Optional("starts")?.List(row => row.Numbers()),
    };

    private static Operation ReadOperation(JsonPlace o) =>
        new(o["job"].Text(), o["machine"].Text(), o["setupStart"].Number(), o["start"].Number(), o["end"].Number())
        {
            Step = o.Optional("step")?.Text(),
            SetupStartDate = RealTimeJson.ReadMoment(o.Optional("setupStartDate")),
            StartDate = RealTimeJson.ReadMoment(o.Optional("startDate")),
            EndDate = RealTimeJson.ReadMoment(o.Optional("endDate")),
            Pauses = o.Optional("pauses")?.List(pause => RealTimeJson.ReadPeriod(pause, clock: null)) ?? [],
        };

    private static Dictionary<string, T> ById<T>(JsonPlace? place, Func<JsonPlace, T> read)
    {
        var values = new Dictionary<string, T>();
        foreach (var (id, value) in place?.Fields() ?? [])
        {
            values[id] = read(value);
        }

        return values;
    }

    private static void WriteById<T>(
        Utf8JsonWriter json, string name, IReadOnlyDictionary<string, T> values, Action<Utf8JsonWriter, T> write) =>
        json.Inline(name, values.Count > 0 ? values : null, (line, all) => WriteAll(line, all, write));

    private static void WriteAll<T>(
        Utf8JsonWriter json, IReadOnlyDictionary<string, T> values, Action<Utf8JsonWriter, T> write) =>
        json.Object(_ =>
        {
            foreach (var (id, value) in values)
            {
                write(json.Field(id), value);
            }
        });

    private static Dictionary<Objective, decimal> ReadValues(JsonPlace values) => values
        .Only([.. Enum.GetValues<Objective>().Select(Names.Of)])
        .Fields()
        .ToDictionary(field => Names.Parse<Objective>(field.Name, values.Path), field => field.Value.Number());

    private static void WriteValues(Utf8JsonWriter json, IReadOnlyDictionary<Objective, decimal> values) => json.Object(_ =>
    {
        foreach (var (objective, value) in values)
        {
            json.Field(Names.Of(objective)).Computed(value);
        }
    });

    private static void WriteEntry(Utf8JsonWriter json, FrontEntry entry) => json.Object(_ =>
    {
        WriteValues(json.Field("objectives"), entry.Objectives);
        json.Field("sequences").List(entry.Sequences, ids => json.List(ids, json.WriteStringValue));
        json.Inline("steps", entry.Steps, (line, rows) => line.List(rows, row => line.List(row, line.WriteNumberValue)));
        json.Inline("speeds", entry.Speeds, (line, rows) => line.List(rows, row => line.List(row, line.WriteNumberValue)));
        json.Inline(
            "starts",
            entry.Starts,
            (line, rows) => line.List(rows, row => line.List(row, start => line.Computed(start, isFull: true))));
    });

    private static void WriteOperation(Utf8JsonWriter json, Operation operation) => json.Object(_ =>
    {
        json.WriteString("job", operation.Job);
        json.Inline("step", operation.Step, (line, id) => line.WriteStringValue(id));
        json.WriteString("machine", operation.Machine);
        json.Field("setupStart").Computed(operation.SetupStart, isFull: true);
        json.Field("start").Computed(operation.Start, isFull: true);
        json.Field("end").Computed(operation.End, isFull: true);
        json.Moment("setupStartDate", operation.SetupStartDate);
        json.Moment("startDate", operation.StartDate);
        json.Moment("endDate", operation.EndDate);
        json.Inline("pauses", operation.Pauses.Count > 0 ? operation.Pauses : null, (line, pauses) =>
            line.List(pauses, pause => line.List([pause.From, pause.To], time => line.Computed(time, isFull: true))));
    });
}
