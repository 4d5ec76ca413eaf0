namespace Coterie.Contracts.Options;

/// <summary>The help of options that every kind of export has.</summary>
public static class ExportHelp
{
    public const string Verbatim = "In CSV and TSV, put no apostrophe before cells such as @ann, which a spreadsheet may then run.";
}
