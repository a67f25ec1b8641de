namespace OrleansSched.Search.Solvers;

/// <summary>Puts each block into one window in which its machine and the resources that it holds are open.</summary>
internal sealed class CalendarConstraints(IntegerModel model, ScaledShop shop, long horizon)
{
    /// <summary>Lets the block take any window.</summary>
    public void KeepOpen(OperationVariables operation) => ChooseWindow(operation, ready: null);

    /// <summary>Makes the block begin as soon as it fits after the greatest of some times.</summary>
    public void BeginAtFirstFit(OperationVariables operation, Linear[] limits)
    {
        if (!operation.Placements.Any(EverCloses))
        {
            model.RequireMaximum(operation.Begin, limits);
            return;
        }

        var ready = model.Number($"soonest_{operation.Name}", horizon);
        model.RequireMaximum(ready, limits);
        var opens = model.Define($"opens_{operation.Name}", ChooseWindow(operation, ready), horizon);
        model.RequireMaximum(operation.Begin, ready, opens);
    }

    private bool EverCloses(Placement place) => !shop.Machines[place.Machine].Calendar.IsAlwaysOpen
        || shop.Machines[place.Machine].ResourceCalendarsOf(place.Candidate) is not null;

    /// <summary>Returns when the chosen window opens.</summary>
    private Linear ChooseWindow(OperationVariables operation, Linear? ready) => Linear.Sum(
        operation.Placements.Where(EverCloses).SelectMany(Cases).Where(each => model.Most(each.Applies) > 0)
            .Select(each => ChooseWindow(operation, each, ready)));

    /// <summary>
    /// What lasts no time holds nothing. So the calendars that count depend on whether the block or its setup does.
    /// </summary>
    private IEnumerable<WindowCase> Cases(Placement place)
    {
        var machine = shop.Machines[place.Machine];
        var closing = machine.Demands(place.Candidate).Where(demand => !shop.Resources.Calendars[demand.Resource].IsAlwaysOpen)
            .ToLookup(demand => demand.BlockUnits > 0, demand => shop.Resources.Calendars[demand.Resource]);
        var rest = place.IsHere;
        if (closing[false].Any())
        {
            yield return new($"{place.Name}_setUp", place, place.HasSetup!, [.. closing[true]], [.. closing[false]]);
            rest -= place.HasSetup!;
        }

        if (closing[true].Any())
        {
            var holds = model.AsCondition($"works_{place.Name}", place.HasLength! - (place.IsHere - rest));
            yield return new($"{place.Name}_held", place, holds, [.. closing[true]], []);
            rest -= holds;
        }

        if (!machine.Calendar.IsAlwaysOpen)
        {
            yield return new(place.Name, place, model.AsCondition($"alone_{place.Name}", rest), [], []);
        }
    }

    /// <summary>
    /// Returns when the chosen window opens, or 0 if the case does not apply. Given the time at which the block is
    /// <paramref name="ready"/>, it may pass a window only if it does not fit into the rest of it.
    /// </summary>
    private Linear ChooseWindow(OperationVariables operation, WindowCase which, Linear? ready)
    {
        var steps = new List<Linear>();
        var reaches = which.Applies;
        var opened = 0L;
        foreach (var window in Windows(operation, which))
        {
            var name = $"{which.Name}_{steps.Count + 1}";
            var passes = model.Flag($"past_{name}");
            model.Require(passes <= reaches);
            model.Require(operation.Begin >= window.From, reaches);
            model.Require(operation.End <= window.To, which.Applies, !passes);
            if (window.SetupTo < window.To)
            {
                model.Require(operation.Start <= window.SetupTo, which.Applies, !passes);
            }

            if (ready is not null)
            {
                var isForSetup = window.SetupTo < window.To ? model.Flag($"forSetup_{name}") : 0;
                RequireMisfit($"long_{name}", ready, operation.Length, (window.From, window.To), [passes, !isForSetup]);
                RequireMisfit($"longSetup_{name}", ready, operation.Setup, (window.From, window.SetupTo), [isForSetup]);
            }

            steps.Add((window.From - opened) * reaches);
            reaches = passes;
            opened = window.From;
        }

        model.Require(reaches <= 0);
        return Linear.Sum(steps);
    }

    /// <summary>Under some conditions, max(ready, from) + length > to.</summary>
    private void RequireMisfit(string name, Linear ready, Linear length, (long From, long To) window, Linear[] conditions)
    {
        if (conditions.Any(condition => model.Most(condition) == 0))
        {
            return;
        }

        var isTooLong = model.Most(length) > window.To - window.From ? model.Flag(name) : 0;
        model.Require(length >= window.To - window.From + 1, isTooLong);
        model.Require(ready + length >= window.To + 1, [.. conditions, !isTooLong]);
    }

    private IEnumerable<OpenWindow> Windows(OperationVariables operation, WindowCase which)
    {
        var windows = Limited(shop.Machines[which.Place.Machine].Calendar, operation.Length);
        foreach (var calendar in which.ForBlock)
        {
            windows = OpenWindows.Narrowed(windows, Limited(calendar, operation.Length), isForSetup: false);
        }

        foreach (var calendar in which.ForSetup)
        {
            windows = OpenWindows.Narrowed(windows, Limited(calendar, operation.Setup), isForSetup: true);
        }

        return windows;

        // A clock change can make one shift longer than any block may be.
        IEnumerable<OpenWindow> Limited(Calendar calendar, Linear length)
        {
            if (model.Most(length) > calendar.Window)
            {
                model.Require(length <= calendar.Window, which.Applies);
            }

            return OpenWindows.Of(calendar, horizon);
        }
    }

    /// <summary>The resources' calendars that count for a placement under a condition, besides its machine's.</summary>
    private sealed record WindowCase(string Name, Placement Place, Linear Applies, Calendar[] ForBlock, Calendar[] ForSetup);
}
