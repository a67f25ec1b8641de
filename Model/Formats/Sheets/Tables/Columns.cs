namespace OrleansSched.Model.Sheets;

/// <summary>Every column that is read or written.</summary>
internal static class Columns
{
    public static readonly ColumnAliases Job = new(
        "job",
        "jobid jobno jobnumber jobname order orderid orderno ordernumber workorder id task taskid jobs orders name "
        + "auftrag is isno isemri siparis siparisno");

    public static readonly ColumnAliases Processing = new(
        "processing",
        "processingtime processtime proctime duration runtime time minutes hours p dauer sure suresi islemsuresi",
        Quantity.Duration);

    public static readonly ColumnAliases Release = new(
        "release",
        "releasedate releasetime ready readydate readytime earlieststart earliest available availablefrom arrival r",
        Quantity.Moment);

    public static readonly ColumnAliases Due = new(
        "due",
        "duedate duetime dueby deadline deliverydate delivery d termin liefertermin teslim teslimtarihi",
        Quantity.Moment);

    public static readonly ColumnAliases Weight = new("weight", "importance priority penalty w agirlik oncelik");

    public static readonly ColumnAliases Family = new(
        "family", "productfamily setupfamily setupgroup group colour color farbe aile renk productgroup product produkt urun");

    public static readonly ColumnAliases Power = new("power", "processingpower runningpower powerkw kw", Quantity.Power);
    public static readonly ColumnAliases CanPause = new("can pause", "maypause pausable pause interruptible");
    public static readonly ColumnAliases PinnedMachine = new("pinned machine", "pinmachine fixedmachine");
    public static readonly ColumnAliases PinnedStart = new("pinned start", "pinstart fixedstart", Quantity.Moment);
    public static readonly ColumnAliases PinnedSpeed = new("pinned speed", "pinspeed fixedspeed", Quantity.Speed);
    public static readonly ColumnAliases PinnedSetup = new("pinned setup", "pinsetup", Quantity.Duration);
    public static readonly ColumnAliases IsJob = new("is job");

    /// <summary>It gets a heading "deadline" only if <see cref="Due"/>, which chooses first, has a better one.</summary>
    public static readonly ColumnAliases Deadline = new("hard deadline", "deadline", Quantity.Moment);
    public static readonly ColumnAliases Setup = new("setup", "setuptime rustzeit", Quantity.Duration);
    public static readonly ColumnAliases After = new("after", "predecessor predecessors dependson vorganger");
    public static readonly ColumnAliases Needs = new("needs");
    public static readonly ColumnAliases SetupNeeds = new("setup needs");

    public static readonly ColumnAliases Step = new(
        "step",
        "stepid stepno stepnumber operationno operationnumber opno op operation operationid vorgang arbeitsgang operasyon");

    public static readonly ColumnAliases WorkCentre = new(
        "work centre", "workcenter workcentres workcenters workstation machinegroup arbeitsplatz ismerkezi");

    public static readonly ColumnAliases Sequence = new("sequence", "seq sequenceno seqno operationsequence opseq");
    public static readonly ColumnAliases Alternative = new("alternative", "alternate");
    public static readonly ColumnAliases Lag = new("lag", "lagtime waitafter", Quantity.Duration);

    public static readonly ColumnAliases Resource = new("resource", "resources resourceid resourcename");
    public static readonly ColumnAliases Units = new("units", "count quantity qty");

    public static readonly ColumnAliases Machine = new(
        "machine", "machineid machinename machines resource press maschine makine");
    public static readonly ColumnAliases Id = new("id", "name");
    public static readonly ColumnAliases Speeds = new("speeds", "speed", Quantity.Speed);
    public static readonly ColumnAliases SetupPower = new("setup power", "changeoverpower", Quantity.Power);
    public static readonly ColumnAliases IdlePower = new("idle power", "standbypower idle", Quantity.Power);
    public static readonly ColumnAliases ShutdownTime = new("shutdown time", quantity: Quantity.Duration);
    public static readonly ColumnAliases ShutdownEnergy = new("shutdown energy", quantity: Quantity.Energy);
    public static readonly ColumnAliases BreakAfter = new("break after", "breaksafter", Quantity.Duration);
    public static readonly ColumnAliases BreakLength = new("break length", "breakslength", Quantity.Duration);
    public static readonly ColumnAliases FrozenUntil = new("frozen until", quantity: Quantity.Moment);
    public static readonly ColumnAliases Changeovers = new("changeovers", "changeover setups setuptable");

    public static readonly ColumnAliases Days = new("days", "day weekdays weekday");
    public static readonly ColumnAliases From = new("from", "start begin starts", Quantity.Moment);
    public static readonly ColumnAliases To = new("to", "end until ends", Quantity.Moment);
    public static readonly ColumnAliases Date = new("date", "from day");
    public static readonly ColumnAliases Price = new("price", "priceperkwh rate", Quantity.Price);
    public static readonly ColumnAliases Setting = new("setting", "settings key");
    public static readonly ColumnAliases Value = new("value");

    /// <summary>The columns of jobs whose titles are never taken for a machine of the same name.</summary>
    public static readonly ColumnAliases[] Reserved =
    [
        Job, Processing, Release, Due, Weight, Family, Power, CanPause, PinnedMachine, PinnedStart, PinnedSpeed, PinnedSetup,
        IsJob,
    ];

    public static readonly ColumnAliases[] OfJobs = [.. Reserved, Deadline, After, Setup, Needs, SetupNeeds];

    /// <summary>What holds for a step on whichever machine it runs.</summary>
    public static readonly ColumnAliases[] OfOneStep =
        [Setup, Lag, Family, CanPause, Needs, SetupNeeds, Power, PinnedMachine, PinnedStart, PinnedSpeed, PinnedSetup];

    public static readonly ColumnAliases[] OfSteps =
        [Job, Step, Sequence, Machine, WorkCentre, Processing, Alternative, .. OfOneStep];

    /// <summary>Of a table that holds the jobs and their steps together.</summary>
    public static readonly ColumnAliases[] OfJobsWithSteps = [.. OfSteps, Release, Due, Weight, Deadline, After];

    public static readonly ColumnAliases[] OfMachines =
    [
        Machine, Id, Speeds, Power, SetupPower, IdlePower, ShutdownTime, ShutdownEnergy, BreakAfter, BreakLength, FrozenUntil,
        Changeovers, Needs, SetupNeeds,
    ];

    private static readonly ColumnAliases[] All =
        [.. OfJobs, .. OfMachines, Step, WorkCentre, Units, Days, From, To, Date, Price, Setting, Value];

    public static bool IsHeading(string text)
    {
        var heading = ColumnAliases.Parse(text);
        return All.Any(aliases => aliases.Rank(heading) is not null);
    }
}

/// <summary>Every sheet that is read or written.</summary>
internal static class SheetNames
{
    public static readonly ColumnAliases Jobs = new("Jobs", "orders job order orderlist joblist isler siparisler auftrage");
    public static readonly ColumnAliases Settings = new("Settings", "setting options");
    public static readonly ColumnAliases Machines = new("Machines", "machine resources makineler maschinen");
    public static readonly ColumnAliases Steps = new("Steps", "operations routings routing routes route arbeitsplan rotalar");

    /// <summary>It is also a name of <see cref="Machines"/>. <see cref="ResourcesSheet.Find"/> tells them apart.</summary>
    public static readonly ColumnAliases Resources = new("Resources");
    public static readonly ColumnAliases Times = new("Times", "processingtimes processing");
    public static readonly ColumnAliases Families = new("Families");
    public static readonly ColumnAliases Changeovers = new("Changeovers", "changeovertimes changeover setuptimes setups setup");
    public static readonly ColumnAliases Shifts = new("Shifts", "shift calendar");
    public static readonly ColumnAliases Holidays = new("Holidays", "holiday");
    public static readonly ColumnAliases Downtime = new("Downtime", "unavailable maintenance");
    public static readonly ColumnAliases Tariff = new("Tariff", "tariffs prices");
    public static readonly ColumnAliases WorkCentres = new("Work centres", "workcenters");

    /// <summary>Those that never hold the jobs under another name, as <see cref="Steps"/> may.</summary>
    public static readonly ColumnAliases[] All =
        [Jobs, Settings, Machines, Times, Families, Changeovers, Shifts, Holidays, Downtime, Tariff];
}
