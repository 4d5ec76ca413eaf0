namespace Coterie.Tests.Cli;

public sealed class ExplainTests : IDisposable
{
    private const string Edges = "source,target,weight\na,=b,8\n=b,c,4\na,c,1\nc,shop,5\nshop,x,5\nx,y,1\nshop,bank,1\na,bank,1\n";
    private const string Table = "vertex,team\na,red\n=b,red\nc,red\nx,blue\ny,blue\n";

    private readonly TempFolder _folder = new();

    [Fact]
    public async Task A_table_has_the_description_and_the_members_best_first()
    {
        Outcome outcome = await SearchAsync("--seed", "a");
        Assert.Equal(
            [
                "name     team = red (100%)",
                "central  =b",
                "keys     team = red",
                "shares   team = red (3)",
                "rank  member  score  weight inside  weight outside  path",
                "1     =b      1.00   12             0               a > =b",
                "2     a       0.87   9              0               seed",
                "3     c       0.65   5              0               a > =b > c",
            ],
            outcome.Lines[1..9]);
        Assert.Contains("excluded vertices  2", outcome.Lines);
    }

    [Fact]
    public async Task Csv_gains_its_columns_after_the_released_ones_also_in_the_row_of_an_error()
    {
        Outcome outcome = await SearchAsync("--each", _folder.Write("seeds.txt", "shop\na\n"), "--format", "csv");
        Assert.Equal(
            [
                "search,seeds,vertex,status,size,density,conductance,error,rank,score,weightInside,weightOutside,path,name,central",
                "1,shop,,error,,,,The seed 'shop' is excluded by --exclude.,,,,,,,",
                "2,a,'=b,complete,3,1,0,,1,1,12,0,\"[\"\"a\"\",\"\"=b\"\"]\",team = red (100%),true",
            ],
            outcome.Lines[..3]);
    }

    public void Dispose() => _folder.Dispose();

    private Task<Outcome> SearchAsync(params string[] arguments) => Shell.RunAsync(
    [
        "local", _folder.Write("edges.csv", Edges), "--attributes", _folder.Write("table.csv", Table),
        "--method", "l-shell", "--alpha", "0", "--exclude", "shop", "--exclude", "bank", "--explain", "--describe", .. arguments,
    ]);
}
