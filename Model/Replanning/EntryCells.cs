namespace OrleansSched.Model;

/// <summary>Reads an entry of an earlier front, whose rows need not fit today's shop, or each other.</summary>
internal static class EntryCells
{
    public static T? At<T>(IReadOnlyList<IReadOnlyList<T>>? rows, int row, int position)
        where T : struct => row < rows?.Count && position < rows[row].Count ? rows[row][position] : null;

    /// <summary>The level that is nearest to an earlier speed; the fastest if there was none.</summary>
    public static int Level(ScaledMachine machine, decimal? speed) => machine.LevelCount > 1 && speed > 0
        ? machine.Speeds.Index().MinBy(level => Math.Abs(level.Item - speed.Value)).Index
        : machine.FastestLevel;

    /// <summary>An earlier start in today's ticks; 0 if there was none, or it is out of range.</summary>
    public static long Tick(ScaledShop shop, decimal? start) =>
        start > 0 && start < ScaledShop.Limit / 2m / shop.TimeScale ? (long)Math.Round(start.Value * shop.TimeScale) : 0;
}
