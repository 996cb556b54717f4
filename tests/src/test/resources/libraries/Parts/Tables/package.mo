within Parts;
package Tables
  class Handle
    extends ExternalObject;
    function constructor
      input String name, file;
      input Real cells[:, :];
      input Integer smoothness, extrapolation;
      output Handle table;
    external "C" table = ModelicaStandardTables_CombiTable1D_init2(file, name, cells, size(cells, 1), size(cells, 2), {2}, 1, smoothness, extrapolation, false);
    end constructor;
    function destructor
      input Handle table;
    external "C" ModelicaStandardTables_CombiTable1D_close(table);
    end destructor;
  end Handle;

  function at
    input Handle table;
    input Integer column;
    input Real u;
    output Real y;
  external "C" y = ModelicaStandardTables_CombiTable1D_getValue(table, column, u);
  end at;
end Tables;
