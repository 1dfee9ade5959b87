--  Each is computed in Long_Float, and then rounded.
generic
   type Float_Type is digits <>;
package Ada.Numerics.Generic_Elementary_Functions is
   function Sqrt (X : Float_Type'Base) return Float_Type'Base;
   function Log (X : Float_Type'Base) return Float_Type'Base;
   function Log (X, Base : Float_Type'Base) return Float_Type'Base;
   function Exp (X : Float_Type'Base) return Float_Type'Base;
   function "**" (Left, Right : Float_Type'Base) return Float_Type'Base;

   function Sin (X : Float_Type'Base) return Float_Type'Base;
   function Sin (X, Cycle : Float_Type'Base) return Float_Type'Base;
   function Cos (X : Float_Type'Base) return Float_Type'Base;
   function Cos (X, Cycle : Float_Type'Base) return Float_Type'Base;
   function Tan (X : Float_Type'Base) return Float_Type'Base;
   function Tan (X, Cycle : Float_Type'Base) return Float_Type'Base;
   function Cot (X : Float_Type'Base) return Float_Type'Base;
   function Cot (X, Cycle : Float_Type'Base) return Float_Type'Base;

   function Arcsin (X : Float_Type'Base) return Float_Type'Base;
   function Arcsin (X, Cycle : Float_Type'Base) return Float_Type'Base;
   function Arccos (X : Float_Type'Base) return Float_Type'Base;
   function Arccos (X, Cycle : Float_Type'Base) return Float_Type'Base;
   function Arctan (Y : Float_Type'Base; X : Float_Type'Base := 1.0) return Float_Type'Base;
   function Arctan (Y : Float_Type'Base; X : Float_Type'Base := 1.0; Cycle : Float_Type'Base) return Float_Type'Base;
   function Arccot (X : Float_Type'Base; Y : Float_Type'Base := 1.0) return Float_Type'Base;
   function Arccot (X : Float_Type'Base; Y : Float_Type'Base := 1.0; Cycle : Float_Type'Base) return Float_Type'Base;

   function Sinh (X : Float_Type'Base) return Float_Type'Base;
   function Cosh (X : Float_Type'Base) return Float_Type'Base;
   function Tanh (X : Float_Type'Base) return Float_Type'Base;
   function Coth (X : Float_Type'Base) return Float_Type'Base;
   function Arcsinh (X : Float_Type'Base) return Float_Type'Base;
   function Arccosh (X : Float_Type'Base) return Float_Type'Base;
   function Arctanh (X : Float_Type'Base) return Float_Type'Base;
   function Arccoth (X : Float_Type'Base) return Float_Type'Base;
end Ada.Numerics.Generic_Elementary_Functions;

package body Ada.Numerics.Generic_Elementary_Functions is
   subtype Real is Float_Type'Base;

   function Raw_Sqrt (X : Long_Float) return Long_Float with Primitive => Sqrt;
   function Raw_Log (X : Long_Float) return Long_Float with Primitive => Log;
   function Raw_Exp (X : Long_Float) return Long_Float with Primitive => Exp;
   function Raw_Sin (X : Long_Float) return Long_Float with Primitive => Sin;
   function Raw_Cos (X : Long_Float) return Long_Float with Primitive => Cos;
   function Raw_Tan (X : Long_Float) return Long_Float with Primitive => Tan;
   function Raw_Arcsin (X : Long_Float) return Long_Float with Primitive => Arcsin;
   function Raw_Arccos (X : Long_Float) return Long_Float with Primitive => Arccos;
   function Raw_Sinh (X : Long_Float) return Long_Float with Primitive => Sinh;
   function Raw_Cosh (X : Long_Float) return Long_Float with Primitive => Cosh;
   function Raw_Tanh (X : Long_Float) return Long_Float with Primitive => Tanh;
   function Raw_Arcsinh (X : Long_Float) return Long_Float with Primitive => Arcsinh;
   function Raw_Arccosh (X : Long_Float) return Long_Float with Primitive => Arccosh;
   function Raw_Arctanh (X : Long_Float) return Long_Float with Primitive => Arctanh;
   function Raw_Arctan (Y, X : Long_Float) return Long_Float with Primitive => Arctan;
   function Raw_Power (X, Y : Long_Float) return Long_Float with Primitive => Power;

   procedure Require_Domain (Holds : Boolean) is
   begin
      if not Holds then
         raise Argument_Error;
      end if;
   end Require_Domain;

   procedure Require_No_Pole (Holds : Boolean) is
   begin
      if not Holds then
         raise Constraint_Error;
      end if;
   end Require_No_Pole;

   --  An angle as a share of its cycle, from -0.5 to 0.5.
   function Turns (X, Cycle : Real) return Long_Float is
      Period : constant Long_Float := Long_Float (Cycle);
   begin
      Require_Domain (Cycle > 0.0);
      return (Long_Float (X) - Period * Long_Float'Rounding (Long_Float (X) / Period)) / Period;
   end Turns;

   --  Of an angle in turns. The results at the quarters must be exact (RM A.5.1), which they are not in radians.
   function Sine (Angle : Long_Float) return Long_Float is
     (if abs Angle = 0.5 then 0.0 else Raw_Sin (2.0 * Pi * Angle));
   function Cosine (Angle : Long_Float) return Long_Float is
     (if abs Angle = 0.25 then 0.0 else Raw_Cos (2.0 * Pi * Angle));

   function Quotient (Left, Right : Long_Float) return Real is
   begin
      Require_No_Pole (Right /= 0.0);
      return Real (Left / Right);
   end Quotient;

   function In_Cycle (Radians : Long_Float; Cycle : Real) return Real is
   begin
      Require_Domain (Cycle > 0.0);
      return Real (Radians / (2.0 * Pi) * Long_Float (Cycle));
   end In_Cycle;

   function Angle_Of (Y, X : Real) return Long_Float is
   begin
      Require_Domain (X /= 0.0 or Y /= 0.0);
      return Raw_Arctan (Long_Float (Y), Long_Float (X));
   end Angle_Of;

   function Up_To_One (X : Real) return Long_Float is
   begin
      Require_Domain (abs X <= 1.0);
      return Long_Float (X);
   end Up_To_One;

   function Sqrt (X : Float_Type'Base) return Float_Type'Base is
   begin
      Require_Domain (X >= 0.0);
      return Real (Raw_Sqrt (Long_Float (X)));
   end Sqrt;

   function Log (X : Float_Type'Base) return Float_Type'Base is
   begin
      Require_Domain (X >= 0.0);
      Require_No_Pole (X /= 0.0);
      return Real (Raw_Log (Long_Float (X)));
   end Log;

   function Log (X, Base : Float_Type'Base) return Float_Type'Base is
   begin
      Require_Domain (X >= 0.0 and Base > 0.0 and Base /= 1.0);
      Require_No_Pole (X /= 0.0);
      return Real (Raw_Log (Long_Float (X)) / Raw_Log (Long_Float (Base)));
   end Log;

   function Exp (X : Float_Type'Base) return Float_Type'Base is (Real (Raw_Exp (Long_Float (X))));

   function "**" (Left, Right : Float_Type'Base) return Float_Type'Base is
   begin
      Require_Domain (Left > 0.0 or (Left = 0.0 and Right /= 0.0));
      Require_No_Pole (Left /= 0.0 or Right > 0.0);
      return Real (Raw_Power (Long_Float (Left), Long_Float (Right)));
   end "**";

   function Sin (X : Float_Type'Base) return Float_Type'Base is (Real (Raw_Sin (Long_Float (X))));
   function Sin (X, Cycle : Float_Type'Base) return Float_Type'Base is (Real (Sine (Turns (X, Cycle))));
   function Cos (X : Float_Type'Base) return Float_Type'Base is (Real (Raw_Cos (Long_Float (X))));
   function Cos (X, Cycle : Float_Type'Base) return Float_Type'Base is (Real (Cosine (Turns (X, Cycle))));
   function Tan (X : Float_Type'Base) return Float_Type'Base is (Real (Raw_Tan (Long_Float (X))));
   function Tan (X, Cycle : Float_Type'Base) return Float_Type'Base is
     (Quotient (Sine (Turns (X, Cycle)), Cosine (Turns (X, Cycle))));
   function Cot (X : Float_Type'Base) return Float_Type'Base is (Quotient (1.0, Raw_Tan (Long_Float (X))));
   function Cot (X, Cycle : Float_Type'Base) return Float_Type'Base is
     (Quotient (Cosine (Turns (X, Cycle)), Sine (Turns (X, Cycle))));

   function Arcsin (X : Float_Type'Base) return Float_Type'Base is (Real (Raw_Arcsin (Up_To_One (X))));
   function Arcsin (X, Cycle : Float_Type'Base) return Float_Type'Base is
     (In_Cycle (Raw_Arcsin (Up_To_One (X)), Cycle));
   function Arccos (X : Float_Type'Base) return Float_Type'Base is (Real (Raw_Arccos (Up_To_One (X))));
   function Arccos (X, Cycle : Float_Type'Base) return Float_Type'Base is
     (In_Cycle (Raw_Arccos (Up_To_One (X)), Cycle));
   function Arctan (Y : Float_Type'Base; X : Float_Type'Base := 1.0) return Float_Type'Base is (Real (Angle_Of (Y, X)));
   function Arctan (Y : Float_Type'Base; X : Float_Type'Base := 1.0; Cycle : Float_Type'Base) return Float_Type'Base is
     (In_Cycle (Angle_Of (Y, X), Cycle));
   function Arccot (X : Float_Type'Base; Y : Float_Type'Base := 1.0) return Float_Type'Base is (Real (Angle_Of (Y, X)));
   function Arccot (X : Float_Type'Base; Y : Float_Type'Base := 1.0; Cycle : Float_Type'Base) return Float_Type'Base is
     (In_Cycle (Angle_Of (Y, X), Cycle));

   function Sinh (X : Float_Type'Base) return Float_Type'Base is (Real (Raw_Sinh (Long_Float (X))));
   function Cosh (X : Float_Type'Base) return Float_Type'Base is (Real (Raw_Cosh (Long_Float (X))));
   function Tanh (X : Float_Type'Base) return Float_Type'Base is (Real (Raw_Tanh (Long_Float (X))));
   function Coth (X : Float_Type'Base) return Float_Type'Base is (Quotient (1.0, Raw_Tanh (Long_Float (X))));
   function Arcsinh (X : Float_Type'Base) return Float_Type'Base is (Real (Raw_Arcsinh (Long_Float (X))));

   function Arccosh (X : Float_Type'Base) return Float_Type'Base is
   begin
      Require_Domain (X >= 1.0);
      return Real (Raw_Arccosh (Long_Float (X)));
   end Arccosh;

   function Arctanh (X : Float_Type'Base) return Float_Type'Base is
   begin
      Require_No_Pole (abs X /= 1.0);
      return Real (Raw_Arctanh (Up_To_One (X)));
   end Arctanh;

   function Arccoth (X : Float_Type'Base) return Float_Type'Base is
   begin
      Require_Domain (abs X >= 1.0);
      Require_No_Pole (abs X /= 1.0);
      return Real (Raw_Arctanh (1.0 / Long_Float (X)));
   end Arccoth;
end Ada.Numerics.Generic_Elementary_Functions;
