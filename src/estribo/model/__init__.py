"""The frozen values that pass between stages. Units are kN and m unless a name says otherwise; Z is up."""
