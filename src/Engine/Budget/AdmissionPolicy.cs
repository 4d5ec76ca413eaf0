namespace Coterie.Engine.Budget;

/// <summary>How a kind of work is admitted to the <see cref="MemoryBudget"/>.</summary>
/// <param name="Allowance">Work that needs no more than this takes nothing from the budget, and so never waits behind larger work.</param>
/// <param name="Patience">How long it waits for memory in all before it is refused as busy.</param>
/// <param name="WaitsInPlace">False for work that is refused at once as it grows, and then lets go of everything to
/// wait and begin again.</param>
public sealed record AdmissionPolicy(long Allowance, TimeSpan Patience, bool WaitsInPlace = true)
{
    /// <summary>There may be any number of these at once.</summary>
    public static AdmissionPolicy Request { get; } = new(256 << 10, TimeSpan.FromSeconds(5));

    /// <summary>A page of a long answer, or a picture. Only a few for each thread are made at once, so each is allowed more.</summary>
    public static AdmissionPolicy Page { get; } = new(8 << 20, TimeSpan.FromSeconds(5));

    /// <summary>A search that waited in place would keep its thread from the small ones.</summary>
    public static AdmissionPolicy Search { get; } = new(4 << 20, TimeSpan.FromSeconds(5), WaitsInPlace: false);

    /// <summary>A refusal would waste its upload, so it outwaits the requests that came after it. Only a few run at once.</summary>
    public static AdmissionPolicy Import { get; } = new(4 << 20, TimeSpan.FromSeconds(10));
}
