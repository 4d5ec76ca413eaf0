using Coterie.Cli.Output;
using static Coterie.Cli.Tables.TextTables;

namespace Coterie.Cli.Tables;

/// <summary>A line for each search. The columns have fixed widths, because lines are printed as they come.</summary>
internal sealed class BatchTable : SearchResultWriter
{
    private readonly Destination _output;
    private readonly int _seedWidth;

    public BatchTable(Destination output, SearchMethod method, int seedWidth)
    {
        _output = output;
        _seedWidth = Math.Clamp(seedWidth, 5, 24);
        string members = (method.Describe ? "name: " : "") + (method.Explain ? "members, best first" : "members");
        WriteLine("seeds", "status", "size", "density", "conductance", members);
    }

    public override void Write(SearchOutcome outcome)
    {
        if (outcome.Result is not { } result)
        {
            WriteLine(FirstNames(outcome.Seeds, 24), "error", "", "", "", Show(outcome.Error!.Message));
            return;
        }

        string seeds = FirstNames(result.Seeds, 24);
        string members = (result.Name is null ? "" : $"{Show(result.Name)}: ") + FirstNames(InOrderShown(result), 48);
        WriteLine(seeds, NameOf(result.Status), Show(result.Size), Show(result.Density), Show(result.Conductance), members);
    }

    private void WriteLine(string seeds, string status, string size, string density, string conductance, string members) =>
        _output.WriteLine($"{Pad(seeds, _seedWidth)}  {status,-13}  {size,6}  {density,-7}  {conductance,-11}  {members}".TrimEnd());
}
