<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="2.0" modelName="House" guid="house">
  <CoSimulation modelIdentifier="house" />
  <UnitDefinitions>
    <Unit name="K">
      <BaseUnit K="1" />
    </Unit>
    <Unit name="Fahrenheit">
      <BaseUnit K="1" factor="0.5555555555555556" offset="255.37222222222223" />
    </Unit>
    <Unit name="kilowatt">
      <BaseUnit kg="1" m="2" s="-3" factor="1000" />
    </Unit>
    <Unit name="l/h" />
  </UnitDefinitions>
  <TypeDefinitions>
    <SimpleType name="Temperature">
      <Real unit="K" />
    </SimpleType>
  </TypeDefinitions>
  <ModelVariables>
    <ScalarVariable name="valve" valueReference="0" causality="input">
      <Real unit="1" min="0" max="1" start="0" />
    </ScalarVariable>
    <ScalarVariable name="supply" valueReference="1" causality="input">
      <Real unit="Fahrenheit" start="122" />
    </ScalarVariable>
    <ScalarVariable name="outdoors" valueReference="2" causality="input">
      <Real unit="K" start="273.15" />
    </ScalarVariable>
    <ScalarVariable name="room.T" valueReference="3" causality="local">
      <Real declaredType="Temperature" start="293.15" />
    </ScalarVariable>
    <ScalarVariable name="heat" valueReference="4" causality="output">
      <Real unit="kilowatt" />
    </ScalarVariable>
    <ScalarVariable name="flow" valueReference="5" causality="output">
      <Real unit="l/h" />
    </ScalarVariable>
    <ScalarVariable name="room.G" valueReference="6" causality="parameter">
      <Real min="1" start="100" />
    </ScalarVariable>
    <ScalarVariable name="faultSeconds" valueReference="7" causality="parameter">
      <Real start="0" />
    </ScalarVariable>
    <ScalarVariable name="clock" valueReference="8" causality="output">
      <Real />
    </ScalarVariable>
    <ScalarVariable name="fault" valueReference="9" causality="parameter">
      <Integer start="0" />
    </ScalarVariable>
    <ScalarVariable name="window" valueReference="10" causality="input">
      <Boolean start="false" />
    </ScalarVariable>
    <ScalarVariable name="label" valueReference="11" causality="parameter">
      <String start="" />
    </ScalarVariable>
  </ModelVariables>
</fmiModelDescription>
