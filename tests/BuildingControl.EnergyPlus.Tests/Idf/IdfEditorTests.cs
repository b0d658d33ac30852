using BuildingControl.EnergyPlus.Idf;
using BuildingControl.Input;

namespace BuildingControl.EnergyPlus.Tests.Idf;

public class IdfEditorTests
{
    [Fact]
    public void Text_cannot_break_out_of_its_field() =>
        Assert.Throws<BadInputException>(() =>
            new IdfEditor(IdfFile.Parse("in.idf", "Zone,A;")).Add("Zone", "B; Output:SQLite, Simple")
        );
}
