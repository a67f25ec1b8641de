namespace OrleansSched.Model.Sheets;

/// <summary>The tables that give the jobs, with routes or without.</summary>
internal interface IJobsSheet
{
    /// <summary>The unit that a heading gives the processing times.</summary>
    TimeUnit? Unit { get; }

    Job[] Read(ShopKind shop);

    /// <summary>Once the jobs are read: the cell that gives an operation its family, or that should.</summary>
    Field FamilyOf(OperationSpec operation);
}
